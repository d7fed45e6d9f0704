package dev.larch.search.aggs.metric;

import dev.larch.search.aggs.core.Partial;

/** The count, means and central moments of several variables, merged by the pairwise formulas of Chan and Pébay. */
@SuppressWarnings("ArrayRecordComponent")
public record CoMoments(long count, double[] means, double[] products, double[] cubes, double[] fourths)
        implements Partial {
    /** One observation, or with a count of zero none. {@code products} is the square matrix, row by row. */
    static CoMoments of(long count, double[] values) {
        int size = values.length;
        return new CoMoments(count, values, new double[size * size], new double[size], new double[size]);
    }

    @Override
    public long heapBytes() {
        return SMALL_BYTES + Double.BYTES * (3L * means.length + products.length);
    }

    CoMoments plus(CoMoments other) {
        if (count == 0 || other.count == 0) {
            return count == 0 ? other : this;
        }
        int size = means.length;
        CoMoments sum = of(count + other.count, new double[size]);
        double mine = (double) count / (double) sum.count;
        double theirs = (double) other.count / (double) sum.count;
        double weight = (double) sum.count * mine * theirs;
        for (int row = 0; row < size; row++) {
            double shift = other.means[row] - means[row];
            sum.means[row] = means[row] + shift * theirs;
            for (int column = 0; column < size; column++) {
                sum.products[row * size + column] = product(row, column)
                        + other.product(row, column)
                        + shift * (other.means[column] - means[column]) * weight;
            }
            sum.cubes[row] = cubes[row]
                    + other.cubes[row]
                    + Math.pow(shift, 3) * weight * (mine - theirs)
                    + 3 * shift * (mine * other.product(row, row) - theirs * product(row, row));
            sum.fourths[row] = fourths[row]
                    + other.fourths[row]
                    + Math.pow(shift, 4) * weight * (mine * mine - mine * theirs + theirs * theirs)
                    + 6 * shift * shift * (mine * mine * other.product(row, row) + theirs * theirs * product(row, row))
                    + 4 * shift * (mine * other.cubes[row] - theirs * cubes[row]);
        }
        return sum;
    }

    private double product(int row, int column) {
        return products[row * means.length + column];
    }

    double covariance(int row, int column) {
        return product(row, column) / (double) (count - 1);
    }

    double correlation(int row, int column) {
        return row == column ? 1 : product(row, column) / Math.sqrt(product(row, row) * product(column, column));
    }

    double skewness(int variable) {
        return Math.sqrt((double) count) * cubes[variable] / Math.pow(product(variable, variable), 1.5);
    }

    double kurtosis(int variable) {
        return (double) count * fourths[variable] / Math.pow(product(variable, variable), 2);
    }
}
