// A canyon. The case's mesh.parameters override these values.
DefineConstant[
  shape = 0,  // 0 V, 1 semicircle, 2 ellipse, 3 trapezoid, 4 cosine
  width = 400, depth = 200,
  floor = 0.5  // of a trapezoid, as a share of the width
];
If (depth <= 0) Error("depth must be above 0"); Abort; EndIf

rise = -depth;
Include "relief.geo";
bodies = 0;
shape_y[] = outline[];
curved = smooth ? 0 : -1;
Include "drm_box.geo";
