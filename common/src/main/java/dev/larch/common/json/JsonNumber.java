package dev.larch.common.json;

import java.math.BigInteger;

/** A JSON number: an Integer if it fits, else a Long or BigInteger; with a fraction a Double, Float or BigDecimal. */
public record JsonNumber(Number value) implements Json {
    public JsonNumber {
        boolean narrow = value instanceof Short || value instanceof Byte;
        if (narrow || (value instanceof Long whole && whole.longValue() == whole.intValue())) {
            value = value.intValue();
        }
    }

    public boolean isIntegral() {
        return value instanceof Integer || value instanceof Long || value instanceof BigInteger;
    }

    @Override
    public String toString() {
        return value.toString();
    }
}
