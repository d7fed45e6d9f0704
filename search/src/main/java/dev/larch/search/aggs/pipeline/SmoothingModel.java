package dev.larch.search.aggs.pipeline;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A model of {@code moving_avg}.
 *
 * @param alpha how fast the level follows the values; {@code beta} and {@code gamma} do so for trend and season
 * @param padding added to the values of a multiplicative season, so that none is zero
 */
public record SmoothingModel(
        Kind kind, double alpha, double beta, double gamma, int period, boolean multiplicative, double padding) {
    private static final int STEPS = 10;

    /** The models, from the plain mean to triple exponential smoothing. */
    public enum Kind {
        SIMPLE(0),
        LINEAR(0),
        EWMA(1),
        HOLT(2),
        HOLT_WINTERS(3);

        private final int parameters;

        Kind(int parameters) {
            this.parameters = parameters;
        }

        int parameters() {
            return parameters;
        }
    }

    static SmoothingModel parse(Kind kind, JsonObject settings, int window) {
        JsonFields fields = settings.fields("settings");
        boolean seasonal = kind == Kind.HOLT_WINTERS;
        double alpha = kind.parameters > 0 ? share(fields, "alpha", 0.3) : 0;
        double beta = kind.parameters > 1 ? share(fields, "beta", 0.1) : 0;
        double gamma = seasonal ? share(fields, "gamma", 0.3) : 0;
        int period = seasonal ? fields.integer("period", 1) : 1;
        String season = seasonal ? fields.string("type", "add") : "add";
        if (!season.equals("add") && !season.equals("mult")) {
            throw LarchException.parsing(
                    "failed to parse seasonality type [" + season + "]. accepted values are [add, mult]");
        }
        boolean multiplicative = season.equals("mult");
        boolean pad = seasonal && fields.bool("pad", multiplicative) && multiplicative;
        fields.finish();
        if (seasonal && (period < 1 || window < 2L * period)) {
            throw LarchException.validation("Field [window] must be at least twice as large as the period when using "
                    + "Holt-Winters.  Value provided was [" + window + "], which is less than (2*period) == "
                    + 2L * period);
        }
        return new SmoothingModel(kind, alpha, beta, gamma, period, multiplicative, pad ? 1e-10 : 0);
    }

    private static double share(JsonFields fields, String name, double fallback) {
        double value = fields.doubleValue(name, fallback);
        if (!(value >= 0 && value <= 1)) {
            throw LarchException.parsing("Parameter [" + name
                    + "] must be a double between 0-1 inclusive.  Provided value was [" + value + "]");
        }
        return value;
    }

    int valuesNeeded() {
        return kind == Kind.HOLT_WINTERS ? 2 * period : 1;
    }

    /** The same model at every point of a grid over its parameters. */
    List<SmoothingModel> variants() {
        List<SmoothingModel> variants = new ArrayList<>();
        int points = STEPS + 1;
        for (int index = 0; index < Math.pow(points, kind.parameters); index++) {
            int level = index % points;
            int trend = index / points % points;
            int season = index / points / points;
            variants.add(new SmoothingModel(
                    kind,
                    (double) level / STEPS,
                    (double) trend / STEPS,
                    (double) season / STEPS,
                    period,
                    multiplicative,
                    padding));
        }
        return variants;
    }

    /** The next values of a series of at least {@link #valuesNeeded} values. */
    double[] forecast(double[] values, int count) {
        double[] forecast = new double[count];
        switch (kind) {
            case SIMPLE -> Arrays.fill(forecast, Arrays.stream(values).sum() / values.length);
            case LINEAR -> Arrays.fill(forecast, linearlyWeighted(values));
            case EWMA, HOLT -> smooth(values, forecast);
            case HOLT_WINTERS -> smoothSeasonally(values, forecast);
        }
        return forecast;
    }

    /** The weights are 1, 2, 3 and so on, over a total that is one higher than theirs, as in Elasticsearch. */
    private static double linearlyWeighted(double[] values) {
        double sum = 0;
        double weights = 1;
        for (int index = 0; index < values.length; index++) {
            sum += values[index] * (index + 1);
            weights += index + 1;
        }
        return sum / weights;
    }

    private void smooth(double[] values, double[] forecast) {
        double level = values[0];
        double trend = 0;
        for (int index = 1; index < values.length; index++) {
            double previous = level;
            level = alpha * values[index] + (1 - alpha) * (level + trend);
            trend = beta * (level - previous) + (1 - beta) * trend;
        }
        for (int step = 0; step < forecast.length; step++) {
            forecast[step] = level + step * trend;
        }
    }

    private void smoothSeasonally(double[] values, double[] forecast) {
        double level = Arrays.stream(values, 0, period).sum() / period + padding;
        double trend = 0;
        double[] season = new double[values.length];
        for (int index = 0; index < period && level != 0; index++) {
            season[index] = (values[index] + padding) / level;
        }
        for (int index = period; index < values.length; index++) {
            double value = values[index] + padding;
            double previous = level;
            double expected = level + trend;
            level = alpha * without(value, season[index - period]) + (1 - alpha) * expected;
            season[index] = gamma * without(value, multiplicative ? expected : previous - trend)
                    + (1 - gamma) * season[index - period];
            trend = beta * (level - previous) + (1 - beta) * trend;
        }
        for (int step = 0; step < forecast.length; step++) {
            double base = level + (step + 1) * trend;
            double effect = season[values.length - period + step % period];
            forecast[step] = multiplicative ? base * effect : base + effect;
        }
    }

    private double without(double value, double component) {
        return multiplicative ? value / component : value - component;
    }
}
