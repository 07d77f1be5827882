# The JPL 45/15 degree nozzle (Back, Massier and Gier, JPL TR 32-654). In cold air its measured discharge coefficient
# is 0.985 (Cuffel, Back and Massier, 1969). Its wall pressures were measured in heated air, of gamma 1.35.
name: JPL 45/15 degree nozzle
propellants:
  perfect_gas: {gamma: 1.4, molar_mass: 28.965 g/mol, temperature: 540 degR}
chamber_pressure: 150 psia
nozzle:
  shape: conical
  throat_radius: 0.8 in
  area_ratio: 6.63
  half_angle: 15 deg
  upstream_radius_ratio: 0.625
  downstream_radius_ratio: 0.625
  contraction_ratio: 9.76
  inlet_angle: 45 deg
  inlet_radius_ratio: 1
solvers: [transonic, moc]
