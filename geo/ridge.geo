// A ridge, of the topmost material. The case's mesh.parameters override these values.
DefineConstant[
  shape = 4,  // 0 V, 1 semicircle, 2 ellipse, 3 trapezoid, 4 cosine
  width = 600, height = 150,
  floor = 0.5  // the top of a trapezoid, as a share of the width
];
If (height <= 0) Error("height must be above 0"); Abort; EndIf

rise = height;
Include "relief.geo";
bodies = 0;
shape_y[] = outline[];
curved = smooth ? 0 : -1;
// A slender ridge bends, in waves far shorter than its shear waves.
If (height > 0.75 * width) detail = width / 2; EndIf
Include "drm_box.geo";
