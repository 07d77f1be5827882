# One of the three systems of Kemry and El-Kady (2008): frozen flow at 30 atm through a 20 degree cone.
# ASSUMPTION: reactants at 298 K, and the nozzle's length. Frozen flow does not depend on the throat's size.
name: Kemry, H2/O2
propellants:
  oxidizer: GOX
  fuel: GH2
  equivalence_ratio: 1
chamber_pressure: 30 atm
nozzle:
  shape: conical
  throat_radius: 1 in
  area_ratio: 30
  half_angle: 20 deg
solvers: [frozen, {moc: {chemistry: frozen}}]
