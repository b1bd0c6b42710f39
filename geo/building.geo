// A building (group 12000) in the middle of a mat foundation (12001) whose top is at the ground.
// The case's mesh.parameters override these values.
DefineConstant[
  width = 30, length = 30, depth = 4,  // of the mat
  overhang = 5,                        // of the mat, beyond each wall
  height = 20
];
If (depth <= 0 || height <= 0 || overhang < 0 || 2 * overhang >= Min(width, length))
  Error("depth and height must be above 0, and overhang from 0 to under half the mat's size");
  Abort;
EndIf

a = width / 2;
b = length / 2;
plan_x[] = {-a, a};
plan_y[] = {-b, b};
If (overhang > 0)
  plan_x[] = {-a, overhang - a, a - overhang, a};
  plan_y[] = {-b, overhang - b, b - overhang, b};
EndIf
body_top[] = {height, 0};
body_bottom[] = {0, -depth};
body_zone[] = {#plan_x[] / 2, 1};
detail = Min(a, b) - overhang;  // the stiffness needs smaller elements than the waves do
Include "drm_box3d.geo";

// These names tell the post-processor that the bodies are not ground.
Physical Volume("building", 12000) += {};
Physical Volume("foundation", 12001) += {};
