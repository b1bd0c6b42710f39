// A surveyed profile. profile.geo sets bodies, shape_x[] and shape_y[], as drm_box.geo describes.
Include "profile.geo";
Include "drm_box.geo";
