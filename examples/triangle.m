function mpc = triangle
% Three equal lines. The direct one holds 40 MW, so the cheap unit can send 60 of the 90 MW; the cost is 2100.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0 0 0 0 1 1 0 230 1 1.1 0.9;
  2 1 0 0 0 0 1 1 0 230 1 1.1 0.9;
  3 1 85 0 5 0 1 1 0 230 1 1.1 0.9;
];
mpc.gen = [
  1 0 0 0 0 1 100 1 200 0;
  3 0 0 0 0 1 100 1 200 0;
  3 0 0 0 0 1 100 0 200 0;
];
mpc.gencost = [
  2 0 0 2 10 0 0 0 0 0;
  1 0 0 3 0 0 20 800 200 13400;
  2 0 0 2 1 0 0 0 0 0;
];
mpc.branch = [
  1 2 0 0.1 0 0 0 0 0 0 1 -360 360;
  2 3 0 0.1 0 0 0 0 0 0 1 -360 360;
  1 3 0 0.1 0 40 0 0 0 0 1 -360 360;
];
