function mpc = feeder
% Loads are in kVA and impedances in ohms, until the code at the end.
mpc.version = '2';
mpc.baseMVA = 10;
mpc.bus = [ 1 3 0 0 0 0 1 1 0 20 1 1 1; 2 1 2500 0 0 0 1 1 0 20 1 1.1 0.9 ];
mpc.gen = [ 1 0 0 10 -10 1 100 1 50/3 0 ];
mpc.branch = [ 1 2 0.4 0.8 0 0 0 0 0 0 1 -360 360 ];
mpc.gencost = [ 2 0 0 2 20 0 ];
define_constants;
[~, ~, BR_R, ...
    BR_X] = idx_brch;
ohms = (mpc.bus(1, BASE_KV) * 1e3)^2 / (mpc.baseMVA * 1e6);
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R, BR_X]) / ohms;
factor = cos(asin(0.6));
if factor
    mpc.bus(1:end, PD) = mpc.bus(:, PD) .* factor / 1e3;
else
    mpc.bus(:, PD) = 0;
end
