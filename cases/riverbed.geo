// The bed of riverbed.toml. Make the mesh with: gmsh -2 riverbed.geo
size = 0.0098;

Point(1) = {0, 0, 0, size};
Point(2) = {0.2, -0.1, 0, size};
Point(3) = {0.4, -0.008, 0, size};
Point(4) = {0.9, -0.2, 0, size};
Point(5) = {1, 0, 0, size};

Spline(1) = {1, 2, 3, 4, 5};
Line(2) = {5, 1};
Transfinite Curve{2} = 101;  // 100 equal edges along the interface

Curve Loop(1) = {1, 2};
Plane Surface(1) = {1};

Physical Curve("bedrock") = {1};
Physical Surface("sediment") = {1};
