// The level block that the case's mesh.terrain raises into a hill. The case's mesh.parameters
// override these values.
DefineConstant[
  width = 500, length = 500,  // from foot to foot, along x and y
  height = 100
];
If (width <= 0 || length <= 0 || height <= 0) Error("the sizes must be above 0"); Abort; EndIf

plan_x[] = {-width / 2, width / 2};
plan_y[] = {-length / 2, length / 2};
lowest = 0;
highest = height;
detail = Min(width, length) / 4;
Include "drm_box3d.geo";
