# The JPL 45/15 degree nozzle with 30 % of particles, as computed by Chang (AIAA Journal 18, 1980) for radii of 1 and
# 10 um. The viscosity is Sutherland's for air at the chamber's temperature.
name: JPL nozzle with particles
propellants:
  perfect_gas:
    gamma: 1.4
    molar_mass: 27.197 g/mol
    temperature: 1000 degR
    viscosity: 2.866e-5 Pa*s
    viscosity_exponent: 0.72
    prandtl: 0.72
chamber_pressure: 150 psia
particles:
  diameter: 2 um
  mass_fraction: 0.3
  density: 250 lb/ft^3
  specific_heat: 1380 J/kg/K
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
solvers: [two_phase, moc]
