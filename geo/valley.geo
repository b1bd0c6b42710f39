// A trapezoidal valley of soil in rock. The case's mesh.parameters override these values.
DefineConstant[
  width = 400, depth = 60,  // of the valley
  floor = 0.5,              // width of its flat floor, as a share of the width
  margin = 250,             // between the valley and the strip
  strip = 1000,             // thickness of the strip
  size = 60,                // of the elements in the rock
  soil_size = 18            // and in the soil
];

box_width = width + 2 * margin;
box_depth = depth + margin;
Include "drm_box.geo";

If (floor <= 0)
  Error("floor must be above 0");
  Abort;
EndIf
valley_size = Min(Min(soil_size, size), width / 8);
Point(1) = {-width / 2, 0, 0, valley_size};
Point(2) = {width / 2, 0, 0, valley_size};
Point(3) = {floor * width / 2, -depth, 0, valley_size};
Point(4) = {-floor * width / 2, -depth, 0, valley_size};

// The soil is a grid, so its floor has as many elements as its top.
For edge In {1:4}
  Line(edge) = {edge, edge % 4 + 1};
  edge_size = (edge == 3) ? floor * valley_size : valley_size;
  Call DivideCurve;
EndFor

Line(5) = {box_left, 1};
Line(6) = {2, box_right};
edge_size = (valley_size + size) / 2;
For edge In {5:6}
  Call DivideCurve;
EndFor

Curve Loop(1) = {5, -4, -3, -2, 6, box_walls[]};
Plane Surface(1) = {1};
Curve Loop(2) = {1:4};
Plane Surface(2) = {2};
Transfinite Surface{2};

Physical Surface(11000) = {1};  // the rock around the valley
Physical Surface(12000) = {2};  // the soil
Physical Curve(2) = {5, 1, 6};  // the output line
