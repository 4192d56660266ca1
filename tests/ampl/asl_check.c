/* Uses the AMPL Solver Library as an independent reader and writer.
   asl_check binary STUB OTHER   writes STUB.nl again as the binary OTHER.nl
   asl_check solution STUB       reads STUB.sol, and fails unless its point and duals are optimal for STUB.nl */
#include <math.h>

#include "asl.h"

/* A slope of the objective that is being minimised must be held back by the bound that it pushes against. */
static int holds(double slope, double value, const double *bounds, double scale) {
    const double tolerance = 1e-6 * (1 + fabs(value)), room = slope > 0 ? value - bounds[0] : bounds[1] - value;
    return value >= bounds[0] - tolerance && value <= bounds[1] + tolerance &&
           (fabs(slope) <= 1e-5 * scale || room <= tolerance);
}

static int check_solution(ASL *asl) {
    real *x = NULL, *duals = NULL, *slopes = M1zapalloc(n_var * sizeof(real)), scale = 1;
    if (read_soln(&x, &duals) == NULL || x == NULL || duals == NULL || solve_result_num != 0) return 1;
    const double sense = objtype[0] ? -1 : 1;
    objgrd(0, x, slopes, NULL);
    for (int row = 0; row < n_con; row++) scale = fmax(scale, fabs(duals[row]));

    int faults = 0;
    for (int row = 0; row < n_con; row++) {
        for (cgrad *term = Cgrad[row]; term != NULL; term = term->next) slopes[term->varno] -= term->coef * duals[row];
        faults += !holds(sense * duals[row], conival(row, x, NULL), LUrhs + 2 * row, scale);
    }
    for (int column = 0; column < n_var; column++) {
        faults += !holds(sense * slopes[column], x[column], LUv + 2 * column, scale);
    }
    printf("ASL finds the objective %.10g and %d faults\n", objval(0, x, NULL), faults);
    return faults > 0;
}

int main(int count, char **arguments) {
    if (count < 3) return 2;
    ASL *asl = ASL_alloc(ASL_read_fg);
    FILE *file = jac0dim(arguments[2], (fint)strlen(arguments[2]));
    if (count == 4) return fg_wread(file, 0) || fg_write(arguments[3], NULL, ASL_write_binary);
    return fg_read(file, 0) || check_solution(asl);
}
