// A building (group 12000) on an embedded foundation (12001). The case's mesh.parameters override
// these values.
DefineConstant[
  width = 24, depth = 4,            // of the foundation
  building_width = 20, height = 30
];
If (depth <= 0 || height <= 0 || building_width <= 0 || building_width > width)
  Error("the sizes must be above 0, and building_width at most the foundation's width");
  Abort;
EndIf

a = width / 2;
b = building_width / 2;
bodies = 2;
shape_x[] = {-a, -a, -b, -b, b, b, a, a};
// The outline, the top of the foundation and its bottom.
shape_y[] = {0, 0, 0,  0, 0, -depth,  0, 0, -depth,  height, 0, -depth,
             height, 0, -depth,  0, 0, -depth,  0, 0, -depth,  0, 0, 0};
detail = building_width / 2;  // the stiffness needs smaller elements than the waves do
output = 1;
Include "drm_box.geo";

// These names tell the post-processor that the bodies are not ground.
Physical Surface("building", 12000) += {};
Physical Surface("foundation", 12001) += {};
