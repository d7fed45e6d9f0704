package dev.larch.search.aggs.values;

import dev.larch.index.mapping.value.ValueKind;

/** What an aggregation can do with values: the kinds that it takes, and the type that it assumes of a script. */
public enum ValuesUse {
    NUMBERS(ValueType.DOUBLE, ValueKind.LONG, ValueKind.DOUBLE),
    NUMBERS_OR_RANGES(ValueType.DOUBLE, ValueKind.LONG, ValueKind.DOUBLE, ValueKind.RANGE),
    DATES(ValueType.DATE, ValueKind.LONG, ValueKind.DOUBLE),
    DATES_OR_RANGES(ValueType.DATE, ValueKind.LONG, ValueKind.DOUBLE, ValueKind.RANGE),
    TERMS(ValueType.STRING, ValueKind.LONG, ValueKind.DOUBLE, ValueKind.BYTES),
    ADDRESSES(ValueType.IP, ValueKind.BYTES),
    POINTS(ValueType.GEO_POINT, ValueKind.GEO_POINT),
    ANYTHING(ValueType.STRING, ValueKind.values());

    private final ValueType assumedType;
    private final int kinds;

    ValuesUse(ValueType assumedType, ValueKind... accepted) {
        this.assumedType = assumedType;
        int mask = 0;
        for (ValueKind kind : accepted) {
            mask |= 1 << kind.ordinal();
        }
        this.kinds = mask;
    }

    ValueType assumedType() {
        return assumedType;
    }

    boolean accepts(ValueKind kind) {
        return (kinds & 1 << kind.ordinal()) != 0;
    }
}
