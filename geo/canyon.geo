// A V-shaped canyon in a half-space. The case's mesh.parameters override these values.
DefineConstant[
  width = 400, depth = 200,  // of the canyon
  margin = 250,              // between the canyon and the strip
  strip = 1000,              // thickness of the strip
  size = 60                  // of the elements
];

box_width = width + 2 * margin;
box_depth = depth + margin;
Include "drm_box.geo";

// The elements on the slopes are smaller, since motion changes fast near their corners.
slope_size = Min(0.7 * size, Hypot(width / 2, depth) / 4);
Point(1) = {-width / 2, 0, 0, slope_size};
Point(2) = {0, -depth, 0, slope_size};
Point(3) = {width / 2, 0, 0, slope_size};

ground[] = {box_left, 1, 2, 3, box_right};
For edge In {1:4}
  Line(edge) = {ground[edge - 1], ground[edge]};
  edge_size = (edge == 2 || edge == 3) ? slope_size : 0.7 * size;
  Call DivideCurve;
EndFor

Curve Loop(1) = {1:4, box_walls[]};
Plane Surface(1) = {1};

Physical Surface(11000) = {1};  // the rock around the canyon
Physical Curve(2) = {1:4};      // the output line
