# The JPL cone with a throat curvature ratio of 2 (Back, Massier and Gier, AIAA Journal 3(9), 1965), as the Eilmer
# project models it: two arcs that meet, with no straight inlet between them.
name: JPL nozzle, curvature ratio 2
propellants:
  perfect_gas: {gamma: 1.4, molar_mass: 28.965 g/mol, temperature: 540 degR}
chamber_pressure: 150 psia
nozzle:
  shape: conical
  throat_radius: 0.775 in
  area_ratio: 3.3
  half_angle: 15 deg
  contraction_ratio: 4.238
  inlet_angle: 42.3 deg
  inlet_radius_ratio: 2.059
solvers: [transonic, moc]
