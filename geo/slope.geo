// A slope that falls to the right from its crest at (0, 0). The case's mesh.parameters override
// these values.
DefineConstant[
  height = 50, width = 100,  // of its face
  plain = 400                // level ground on each side of it
];
If (height <= 0 || width < 0 || plain <= 0)
  Error("height and plain must be above 0, and width at least 0");
  Abort;
EndIf

bodies = 0;
shape_x[] = {-plain, 0, width, width + plain};
shape_y[] = {0, 0, -height, -height};
Include "drm_box.geo";
