// The level block that the case's mesh.terrain moves to an elevation grid. The case's
// mesh.parameters override these values.
DefineConstant[
  west = 0, east = 1000, south = 0, north = 1000,  // the part of the grid that is modelled
  ground = 0,                                      // the level of the plain around it
  lowest = 0, highest = 100                        // of the grid
];
If (west >= east || south >= north || lowest > ground || ground > highest)
  Error("west must be below east, south below north, and ground from lowest to highest");
  Abort;
EndIf

plan_x[] = {west, east};
plan_y[] = {south, north};
detail = Max(east - west, north - south) / 4;
Include "drm_box3d.geo";
