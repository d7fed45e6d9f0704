package dev.larch.cluster.placement;

import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import dev.larch.common.unit.ByteSizes;

/** A limit on disk use: a share of the disk that may be used, or a number of bytes that must stay free. */
public record Watermark(String text, double usedPercent, long freeBytes) {
    static Watermark parse(String text, String key) {
        char last = text.isEmpty() ? ' ' : text.charAt(text.length() - 1);
        if (last != '%' && !Character.isDigit(last)) {
            return new Watermark(text, 100, ByteSizes.parse(text, key));
        }
        double percent = last == '%'
                ? Scalars.parseNumber(text.substring(0, text.length() - 1), key).doubleValue()
                : Scalars.parseNumber(text, key).doubleValue() * 100;
        if (!(percent >= 0 && percent <= 100)) {
            throw LarchException.illegalArgument("Failed to parse value [" + text + "] for setting [" + key
                    + "]: expected a percentage, a ratio from 0 to 1, or a size");
        }
        return new Watermark(text, percent, -1);
    }

    boolean isSize() {
        return freeBytes >= 0;
    }

    public boolean isExceededBy(DiskUsage usage) {
        return isSize() ? usage.freeBytes() < freeBytes : 100 - usage.freePercent() > usedPercent;
    }

    boolean comesAfter(Watermark other) {
        return isSize() ? freeBytes < other.freeBytes : usedPercent > other.usedPercent;
    }
}
