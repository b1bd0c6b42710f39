// A V-shaped canyon in a half-space. The case's mesh.parameters override these values.
DefineConstant[
  width = 400, depth = 200,  // of the canyon
  margin = 250,              // between the canyon and the strip
  strip = 1000,              // thickness of the strip
  size = 60                  // of the elements
];

// The elements on the slopes are smaller, since they are skewed.
slope_size = Min(0.7 * size, Hypot(width / 2, depth) / 2);
profile_x[] = {-width / 2, 0, width / 2};
profile_y[] = {0, -depth, 0};
profile_size[] = {slope_size, slope_size};
Include "drm_box.geo";

Physical Curve(2) = {left_margin, profile_curves[], right_margin};  // the output line
