// A valley filled with soil (group 12000). The case's mesh.parameters override these values.
DefineConstant[
  shape = 3,  // 0 V, 1 semicircle, 2 ellipse, 3 trapezoid, 4 cosine
  width = 400, depth = 60,
  floor = 0.5  // of a trapezoid, as a share of the width
];
If (depth <= 0) Error("depth must be above 0"); Abort; EndIf

rise = -depth;
Include "relief.geo";
bodies = 1;
For i In {0 : #outline[] - 1}
  shape_y[2 * i] = 0;
  shape_y[2 * i + 1] = outline[i];
EndFor
curved = smooth ? 1 : -1;
Include "drm_box.geo";
