# System 17 of Table 2-1 of Quan, NASA CR-1123. Its beryllia solidifies in the nozzle.
# ASSUMPTION: the particle size and the nozzle.
name: AP/PBAA/Be motor
propellants:
  ingredients: {AP: 0.71, PBAA: 0.16, Be: 0.13}
chamber_pressure: 1000 psia
particles: {diameter: 3 um}
nozzle:
  shape: conical
  throat_radius: 1.32 in
  area_ratio: 40
  half_angle: 15 deg
solvers: [equilibrium, frozen, two_phase]
