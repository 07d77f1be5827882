# System 9 of Table 2-1 of Quan, NASA CR-1123. Four fifths of the products are solid boron nitride.
# ASSUMPTION: the particle size and the nozzle.
name: N2H4/B2H6
propellants: {oxidizer: N2H4, fuel: B2H6, mixture_ratio: 1.25}
chamber_pressure: 1000 psia
particles: {diameter: 1 um}
nozzle:
  shape: conical
  throat_radius: 1.32 in
  area_ratio: 40
  half_angle: 15 deg
solvers: [equilibrium, frozen, two_phase]
