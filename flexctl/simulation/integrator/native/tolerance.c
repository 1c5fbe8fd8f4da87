/* How large an error may be: tolerance.py. The allowed errors are kept as their inverses. */

/* Over the entries of the sensors' derivatives in x (k = 0), x' or x''. */
#define EACH_SENSED(k, i) for (long i = p->sensor_start[k]; i < p->sensor_start[(k) + 1]; i++)
#define SENSED(i) w->step.values[p->sensor_source[i]]

/* Unlike `larger`, this passes a NaN on. */
static inline double worse(double a, double b) { return b <= a || a != a ? a : b; }

static double reach_with(const Problem *p, const StepperState *c, const double *Z) {
  double reach = 0;
  EACH(k, 3) EACH(i, p->n) reach = larger(reach, fabs(p->state[i] + Z[k * p->unknowns + i] - p->x0[i]) / p->size[i]);
  return larger(c->reach, reach < 1 ? reach : 1);
}

static void observe(const Problem *p, StepperState *c, const Work *w) {
  c->reach = reach_with(p, c, w->trial);
  EACH(k, 3) {
    const double *v = V(w->states + (k + 1) * p->width), *y = w->out + k * p->residuals + p->y;
    EACH(i, p->n) c->speed = larger(c->speed, fabs(v[i]) / p->size[i]);
    EACH(i, p->ny) p->y_range[i] = larger(p->y_range[i], fabs(y[i] - p->y0[i]));
    EACH(i, p->nw) p->w_range[i] = larger(p->w_range[i], fabs(w->z[(k + 1) * p->nz + i]));
  }
}

static void allow(const Problem *p, const StepperState *c, Work *w, double rate) {
  const double reach = reach_with(p, c, w->trial), *J = w->step.values + p->jacobians;
  const double rates[] = {1, rate, 0.05 * rate * rate};
  const double typical[] = {reach, c->speed, c->speed * c->speed / (reach ? reach : 1)};
  double *y = w->allowed_y, *own = w->sensed, most = 0, widest = 0;
  EACH(i, p->n) w->allowed_x[i] = 1 / (c->rtol * reach * p->size[i] + FLOOR * (p->size[i] + fabs(p->state[i])));
  EACH(i, p->ny) y[i] = c->rtol * p->y_range[i] + 1e-300;
  EACH(k, 3) EACH_SENSED(k, i) {
    const double size = p->size[p->sensor_columns[i]], x = fabs(p->state[p->sensor_columns[i]]);
    y[p->sensor_rows[i]] += fabs(SENSED(i)) * (c->rtol * SHARE * typical[k] * size + rates[k] * FLOOR * (size + x));
  }
  EACH(i, p->nw) {
    own[i] = p->w_range[i];
    EACH(k, 3) own[i] = larger(own[i], fabs(p->z[i] + w->trial[k * p->unknowns + p->n + p->na + i]));
    widest = larger(widest, own[i]), own[i] *= c->rtol;
  }
  EACH(i, p->nw) {
    double caused = 0;
    EACH(j, p->nw) caused += SHARE * fabs(J[i * (p->nz + p->ny) + j]) * own[j];
    EACH(j, p->ny) caused += fabs(J[i * (p->nz + p->ny) + p->nz + j]) * y[j];
    most = larger(most, w->allowed_w[i] = own[i] + caused / rate);
  }
  EACH(i, p->nw) w->allowed_w[i] = 1 / (w->allowed_w[i] + 1e-6 * most + 1e-14 * (widest ? widest : 1e-6));
  EACH(i, p->ny) y[i] = 1 / y[i];
}

static double of_sensors(const Problem *p, Work *w, const double *dx, const double *weights) {
  double most = 0;
  EACH(i, p->ny) w->sensed[i] = 0;
  EACH(k, 3) if (weights[k]) EACH_SENSED(k, i) w->sensed[p->sensor_rows[i]] += weights[k] * SENSED(i) * dx[p->sensor_columns[i]];
  EACH(i, p->ny) most = worse(most, fabs(w->sensed[i]) * w->allowed_y[i]);
  return most;
}

static double of_positions(const Problem *p, Work *w, const double *dx) {
  double most = of_sensors(p, w, dx, (double[]){1, 0, 0});
  EACH(i, p->n) most = worse(most, fabs(dx[i]) * w->allowed_x[i]);
  return most;
}

/* Of a change in all unknowns. */
static double of_change(const Problem *p, Work *w, const double *change) {
  double most = of_positions(p, w, change);
  EACH(i, p->nw) most = worse(most, fabs(change[p->n + p->na + i]) * w->allowed_w[i]);
  return most;
}
