package dev.larch.index.mapping.value;

/**
 * Where a number to rank by is in the index: as the frequency of a term.
 *
 * @param positiveImpact if false, the inverse of each value is indexed
 */
public record RankFeature(String luceneField, String term, boolean positiveImpact) {}
