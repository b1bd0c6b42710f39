// A basin of soil (group 12000), elliptical in plan, with a sloping wall and a level floor. The
// case's mesh.parameters override these values.
DefineConstant[
  width = 240, length = 240,  // at the ground, along x and y
  depth = 40,
  slope = 60                  // of the wall, in degrees
];
If (depth <= 0 || slope <= 0 || slope > 90)
  Error("depth must be above 0, and slope above 0 and at most 90");
  Abort;
EndIf
taper = Cos(slope * Pi / 180) / Sin(slope * Pi / 180);
If (taper * depth > 0.4 * Min(width, length))
  Error("the walls leave too little floor; raise slope, width or length, or lower depth");
  Abort;
EndIf

plan_x[] = {-width / 2, width / 2};
plan_y[] = {-length / 2, length / 2};
body_top[] = {0};
body_bottom[] = {-depth};
body_zone[] = {1};
detail = Max(Min(width, length) / 3, depth / 2);
Include "drm_box3d.geo";
