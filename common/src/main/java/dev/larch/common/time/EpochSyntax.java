package dev.larch.common.time;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** A count of milliseconds or seconds since 1970, with an optional sign and fraction. */
enum EpochSyntax implements DateSyntax {
    MILLIS(1_000, 6),
    SECONDS(1, 9);

    private static final int MAX_DIGITS = 19;

    private final int perSecond;
    private final int fractionDigits;
    private final int nanosPerUnit;

    EpochSyntax(int perSecond, int fractionDigits) {
        this.perSecond = perSecond;
        this.fractionDigits = fractionDigits;
        this.nanosPerUnit = 1_000_000_000 / perSecond;
    }

    @Override
    public @Nullable Instant parse(String text, ZoneId zone, boolean roundUp) {
        boolean negative = text.startsWith("-");
        int first = negative ? 1 : 0;
        int point = endOfDigits(text, first);
        if (point == first || point - first > MAX_DIGITS) {
            return null;
        }
        long nanos = roundUp ? nanosPerUnit - 1 : 0;
        if (point < text.length()) {
            int end = endOfDigits(text, point + 1);
            if (text.charAt(point) != '.' || end < text.length() || end - point - 1 > fractionDigits) {
                return null;
            }
            nanos = 0;
            for (int position = point + 1; position <= point + fractionDigits; position++) {
                nanos = nanos * 10 + (position < end ? text.charAt(position) - '0' : 0);
            }
            nanos = negative ? -nanos : nanos;
        }
        try {
            long whole = Long.parseLong(text, 0, point, 10);
            return Instant.ofEpochSecond(whole / perSecond, whole % perSecond * nanosPerUnit + nanos);
        } catch (NumberFormatException _) {
            return null;
        }
    }

    private static int endOfDigits(String text, int start) {
        int position = start;
        while (position < text.length() && text.charAt(position) >= '0' && text.charAt(position) <= '9') {
            position++;
        }
        return position;
    }

    @Override
    public String format(Instant instant, ZoneId zone) {
        long whole = instant.getEpochSecond() * perSecond + instant.getNano() / nanosPerUnit;
        int rest = instant.getNano() % nanosPerUnit;
        if (rest == 0) {
            return Long.toString(whole);
        }
        return BigDecimal.valueOf(whole)
                .add(BigDecimal.valueOf(rest, fractionDigits))
                .stripTrailingZeros()
                .toPlainString();
    }
}
