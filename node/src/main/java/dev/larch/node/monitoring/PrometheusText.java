package dev.larch.node.monitoring;

import java.util.LinkedHashMap;
import java.util.Map;

/** Collects samples and prints them in Prometheus's text format, grouped by metric. */
final class PrometheusText {
    private final Map<String, StringBuilder> families = new LinkedHashMap<>();

    /** A name that ends in {@code _total} is a counter, and any other a gauge. Labels are names and values in turn. */
    void add(String name, String help, Number value, String... labels) {
        StringBuilder family = families.computeIfAbsent(
                name,
                _ -> new StringBuilder()
                        .append("# HELP larch_")
                        .append(name)
                        .append(' ')
                        .append(help)
                        .append('\n')
                        .append("# TYPE larch_")
                        .append(name)
                        .append(name.endsWith("_total") ? " counter\n" : " gauge\n"));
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
