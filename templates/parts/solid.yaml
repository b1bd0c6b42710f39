# What the 3D sites share.
base: site
geometry: [drm_box3d.geo, drm_plan.geo, drm_blocks.geo]
parameters:
  fmax: {default: 5, unit: Hz, range: [0.5, 50], help: highest frequency; the cost goes as its fourth power}
  azimuth: {default: 0, unit: deg, range: [-360, 360], help: "of the wave's travel, from +x towards +y"}
values:
  solid: 1
