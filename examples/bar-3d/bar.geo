// A bar of tetrahedra, along x.
SetFactory("OpenCASCADE");
DefineConstant[ length = 5, side = 1, size = 0.3 ];

Box(1) = {0, 0, 0, length, side, side};
MeshSize{ PointsOf{ Volume{1}; } } = size;

Physical Surface("left", 1) = {1};
Physical Surface("right", 2) = {2};
Physical Volume("body", 3) = {1};
