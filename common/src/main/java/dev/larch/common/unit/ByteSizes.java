package dev.larch.common.unit;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.text.Scalars;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sizes as Elasticsearch writes them: {@code 512kb}, {@code 1.5gb}. Units are powers of 1024. */
public final class ByteSizes {
    private static final List<String> SUFFIXES = List.of("b", "kb", "mb", "gb", "tb", "pb");
    private static final Pattern SIZE = Pattern.compile("(\\d+(?:\\.\\d+)?)\\s*(?:b|([kmgtp])b?)");

    private ByteSizes() {}

    public static long parse(String text, String what) {
        String normal = text.strip().toLowerCase(Locale.ROOT);
        if (normal.equals("-1") || normal.equals("-1b")) {
            return -1;
        }
        if (normal.equals("0")) {
            return 0;
        }
        Matcher size = SIZE.matcher(normal);
        if (!size.matches()) {
            throw ErrorCode.PARSE.error("failed to parse setting [" + what + "] with value [" + text
                    + "] as a size in bytes: unit is missing or unrecognized");
        }
        int power = size.group(2) == null ? 0 : SUFFIXES.indexOf(size.group(2) + "b");
        return (long) (Double.parseDouble(size.group(1)) * (1L << (10 * power)));
    }

    /** Also takes a percentage, such as {@code 10%}, of the heap. */
    public static long parseOfHeap(String text, String what) {
        if (!text.endsWith("%")) {
            return parse(text, what);
        }
        double percent =
                Scalars.parseNumber(text.substring(0, text.length() - 1), what).doubleValue();
        if (!(percent >= 0 && percent <= 100)) {
            throw ErrorCode.PARSE.error("percentage should be in [0-100], got [" + text + "] for [" + what + "]");
        }
        return (long) (Runtime.getRuntime().maxMemory() * percent / 100);
    }

    public static String format(long bytes) {
        int power = 0;
        while (power < SUFFIXES.size() - 1 && bytes >= 1L << (10 * (power + 1))) {
            power++;
        }
        return withOneDecimal((double) bytes / (1L << (10 * power)), SUFFIXES.get(power));
    }

    /** Cuts off after one decimal, and leaves out a decimal of zero. */
    static String withOneDecimal(double value, String suffix) {
        long tenths = (long) (value * 10);
        return tenths / 10 + (tenths % 10 == 0 ? "" : "." + tenths % 10) + suffix;
    }
}
