! An objective for noxcb solve --objective: a tenth of each flow's cube.
subroutine vfug(count, flows, value, gradient)
  implicit none
  integer, intent(in) :: count
  double precision, intent(in) :: flows(count)
  double precision, intent(out) :: value, gradient(count)
  value = sum(flows**3) / 10
  gradient = 3 * flows**2 / 10
end subroutine vfug
