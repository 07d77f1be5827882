# Figures 7-1 to 7-6 of Quan, NASA CR-1123: velocity, pressure, density, temperature, Isp and the mole fraction of H
# against area ratio. They are the fields of each result's `profile`.
# ASSUMPTION: the report gives only the propellants and mixture ratio. The pressure and nozzle are typical of its others.
name: Quan, Figures 7-1 to 7-6
propellants:
  oxidizer: N2O4
  fuel: A-50
  mixture_ratio: 2.0
chamber_pressure: 100 psia
nozzle:
  shape: conical
  throat_radius: 1.32 in
  area_ratio: 40
  half_angle: 15 deg
mechanism: quan1968
solvers: [equilibrium, kinetic, frozen]
