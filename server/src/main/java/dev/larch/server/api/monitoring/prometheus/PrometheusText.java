package dev.larch.server.api.monitoring.prometheus;

import dev.larch.node.monitoring.requests.RequestMeter;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Collects samples and prints them in Prometheus's text format, grouped by metric. */
final class PrometheusText {
    private static final int MICROS_DIGITS = 6;

    private final Map<String, StringBuilder> families = new LinkedHashMap<>();

    /** A name that ends in {@code _total} is a counter, and any other a gauge. Labels are names and values in turn. */
    void add(String name, String help, Number value, String... labels) {
        sample(family(name, help, name.endsWith("_total") ? "counter" : "gauge"), name, value, labels);
    }

    void addHistogram(String name, String help, RequestMeter.Latencies latencies, String... labels) {
        StringBuilder family = family(name, help, "histogram");
        String[] withBound = Arrays.copyOf(labels, labels.length + 2);
        withBound[labels.length] = "le";
        long count = 0;
        for (int bucket = 0; bucket < latencies.buckets().size(); bucket++) {
            count += latencies.buckets().get(bucket);
            withBound[labels.length + 1] = bucket < latencies.buckets().size() - 1
                    ? seconds(RequestMeter.Latencies.boundMicros(bucket)).toPlainString()
                    : "+Inf";
            sample(family, name + "_bucket", count, withBound);
        }
        sample(family, name + "_sum", seconds(latencies.totalMicros()).doubleValue(), labels);
        sample(family, name + "_count", count, labels);
    }

    private static BigDecimal seconds(long micros) {
        return BigDecimal.valueOf(micros, MICROS_DIGITS).stripTrailingZeros();
    }

    private StringBuilder family(String name, String help, String type) {
        return families.computeIfAbsent(
                name,
                _ -> new StringBuilder(
                        "# HELP larch_" + name + " " + help + "\n# TYPE larch_" + name + " " + type + "\n"));
    }

    private static void sample(StringBuilder family, String name, Number value, String... labels) {
        family.append("larch_").append(name);
        for (int index = 0; index < labels.length; index += 2) {
            family.append(index == 0 ? '{' : ',')
                    .append(labels[index])
                    .append("=\"")
                    .append(escape(labels[index + 1]))
                    .append('"');
        }
        family.append(labels.length == 0 ? " " : "} ").append(value).append('\n');
    }

    private static String escape(String value) {
        return value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
    }

    @Override
    public String toString() {
        return String.join("", families.values());
    }
}
