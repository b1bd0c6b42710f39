// A trapezoidal valley of soil in rock. The case's mesh.parameters override these values.
DefineConstant[
  width = 400, depth = 60,  // of the valley
  floor = 0.5,              // width of its flat floor, as a share of the width
  margin = 250,             // between the valley and the strip
  strip = 1000,             // thickness of the strip
  size = 60,                // of the elements in the rock
  soil_size = 18            // and in the soil
];
If (floor <= 0 || floor >= 1)
  Error("floor must be above 0 and below 1");
  Abort;
EndIf

// The soil is one grid, so its floor has as many elements as its wider top.
valley_size = Min(Min(soil_size, 0.7 * size), Max(width, depth) / 2);
profile_x[] = {-width / 2, -floor * width / 2, floor * width / 2, width / 2};
profile_y[] = {0, -depth, -depth, 0};
profile_size[] = {valley_size, floor * valley_size, valley_size};
Include "drm_box.geo";

Line(1) = {profile_points[3], profile_points[0]};
Transfinite Curve{1} = profile_cells[1] + 1;
Curve Loop(1) = {profile_curves[], 1};
Plane Surface(1) = {1};
Transfinite Surface{1};

Physical Surface(12000) = {1};                       // the soil
Physical Curve(2) = {left_margin, 1, right_margin};  // the output line
