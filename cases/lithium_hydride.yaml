# System 11 of Table 2-1 of Quan, NASA CR-1123. Its products leave the chamber as gas.
# ASSUMPTION: the nozzle.
name: OF2/LiH
propellants: {oxidizer: OF2, fuel: LiH, mixture_ratio: 3.0}
chamber_pressure: 1000 psia
nozzle:
  shape: conical
  throat_radius: 1.32 in
  area_ratio: 40
  half_angle: 15 deg
solvers: [equilibrium, kinetic, frozen]
