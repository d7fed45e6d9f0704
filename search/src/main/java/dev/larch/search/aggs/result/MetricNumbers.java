package dev.larch.search.aggs.result;

import dev.larch.common.json.JsonWriter;
import dev.larch.index.mapping.value.ValueFormat;

/** Prints the numbers of results: null where there is none, and beside it as text where a format applies. */
public final class MetricNumbers {
    private MetricNumbers() {}

    public static void write(JsonWriter out, String name, double value) {
        if (Double.isFinite(value)) {
            out.field(name, value);
        } else {
            out.name(name).nullValue();
        }
    }

    public static void writeWithText(JsonWriter out, String name, double value, ValueFormat format) {
        write(out, name, value);
        writeText(out, name, value, format);
    }

    /** Writes {@code <name>_as_string}, unless the format is the plain one. */
    public static void writeText(JsonWriter out, String name, double value, ValueFormat format) {
        if (Double.isFinite(value) && !format.isRaw()) {
            out.field(name + "_as_string", text(value, format));
        }
    }

    public static String text(double value, ValueFormat format) {
        return String.valueOf(format.format(value));
    }
}
