# What the 2D sites share.
base: site
geometry: [drm_box.geo, drm_stations.geo, drm_curves.geo, drm_surfaces.geo, drm_ears.geo, drm_layers.geo]
