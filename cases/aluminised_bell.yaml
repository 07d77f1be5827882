# An upper-stage motor: five sizes of alumina in a reacting gas. The bell turns back by only 9 degrees,
# because particles would strike a Rao bell.
name: AP/HTPB/Al motor with a bell
propellants:
  ingredients: {AP: 0.69, HTPB: 0.12, Al: 0.19}
chamber_pressure: 700 psia
particles:
  distribution: {kind: log_normal, diameter: 5 um, spread: 1.5, groups: 5}
nozzle:
  shape: bell
  throat_radius: 2 in
  area_ratio: 50
  length_fraction: 0.85
  start_angle: 22 deg
  exit_angle: 13 deg
  downstream_radius_ratio: 1.5
solvers: [equilibrium, two_phase, moc]
