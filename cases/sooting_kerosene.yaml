# System 3 of Table 2-1 of Quan, NASA CR-1123, at its richest. It forms graphite.
# ASSUMPTION: the particle size and the nozzle.
name: LOX/RP-1, sooting
propellants: {oxidizer: LOX, fuel: RP-1, mixture_ratio: 1.0}
chamber_pressure: 100 psia
particles: {diameter: 0.1 um}
nozzle:
  shape: conical
  throat_radius: 1.32 in
  area_ratio: 40
  half_angle: 15 deg
solvers: [equilibrium, frozen, two_phase]
