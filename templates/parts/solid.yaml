# What the 3D sites share.
base: site
geometry: [drm_box3d.geo, drm_plan.geo, drm_blocks.geo, drm_layers.geo]
parameters:
  fmax: {default: 5, unit: Hz, range: [0.5, 50], help: highest frequency; the cost goes as its fourth power}
  azimuth: {default: 0, unit: deg, range: [-360, 360], help: "of the wave's travel, from +x towards +y"}
  boundary: {default: pml, choices: pml|paraxial, help: "paraxial is cheaper, and errs by a few %"}
notes:
  - when: iterates
    say: in 3D an equivalent-linear run takes from minutes to hours; `ravine check` gives the cost, and analysis=time-domain is linear and quick
values:
  solid: 1
  passing: 4 / fmax + 1.5 * reach / vs  # scattered waves spread out sooner than in 2D
parts:
  absorbing: "type: ${boundary}  # pml, or paraxial, which is cheaper and errs by a few per cent"
