/* An objective for noxcb solve --objective: a tenth of each flow's cube. */
void vfug(const int *count, const double *flows, double *value, double *gradient)
{
    *value = 0;
    for (int arc = 0; arc < *count; arc++) {
        *value += flows[arc] * flows[arc] * flows[arc] / 10;
        gradient[arc] = 3 * flows[arc] * flows[arc] / 10;
    }
}
