# Cone 4 of Table 7-1 in Quan, NASA CR-1123, whose losses are 3.5 % calculated and 0.7 % measured. The report names no
# propellant, pressure or particle size. ASSUMPTION: those below, the same for all six cones.
name: Quan's two-phase cone 4
propellants:
  ingredients: {AP: 0.70, HTPB: 0.14, Al: 0.16}
chamber_pressure: 1000 psia
particles:
  distribution: {kind: log_normal, diameter: 4 um, spread: 1.5, groups: 3}
nozzle:
  shape: conical
  throat_radius: 1.32 in
  area_ratio: 24
  half_angle: 12 deg
  upstream_radius_ratio: 5
  downstream_radius_ratio: 5
solvers: [two_phase, moc]
