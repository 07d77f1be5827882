# The two-zone study of Figure 7-11 of Quan, NASA CR-1123: a cool, fuel-rich ring at the wall, at an overall mixture
# ratio of 1.6. The figure varies the ring's share and mixture ratio.
# ASSUMPTION: this one ring, the pressure and the nozzle.
name: Quan, two zones
propellants: {oxidizer: N2O4, fuel: A-50, mixture_ratio: 1.6}
chamber_pressure: 100 psia
zones:
  - {mass_fraction: 0.8, mixture_ratio: 1.925}
  - {mass_fraction: 0.2, mixture_ratio: 0.8}
nozzle:
  shape: conical
  throat_radius: 1.32 in
  area_ratio: 40
  half_angle: 15 deg
mechanism: quan1968
solvers: [transonic, moc]
