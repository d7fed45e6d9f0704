package dev.larch.index.mapping.value;

/** What a field's per-document values are, and so which accessor of the field reads them. */
public enum ValueKind {
    /** Whole numbers, dates and booleans: {@code numbers} gives the values themselves. */
    LONG,
    /** Numbers with a fraction: {@code numbers} gives longs in the same order, which {@code toDouble} decodes. */
    DOUBLE,
    /** Keywords, addresses, binary values and text with fielddata: read with {@code ordinals}. */
    BYTES,
    /** Points: {@code numbers} gives longs that {@code GeoPoint.decode} decodes. */
    GEO_POINT,
    /** Ranges: {@code ordinals} gives bytes that the range field decodes. */
    RANGE;

    public boolean isNumeric() {
        return this == LONG || this == DOUBLE;
    }
}
