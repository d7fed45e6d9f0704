package dev.larch.search.cache;

/**
 * The single values of a field in one segment, by document.
 *
 * @param base an element is the value less this. The element zero, which would be below all values, means none
 * @param elements an array of the narrowest type that holds them
 */
public record PackedColumn(long base, Object elements, boolean hasGaps) {}
