package dev.larch.index.analysis;

import java.util.function.BiFunction;

/** A configured token filter that has yet to learn its place: synonyms, for one, depend on the filters before them. */
interface FilterRecipe {
    /** {@code others} finds a filter by name, for filters that contain filters. */
    TokenFilterPart after(ChainAnalyzer before, BiFunction<String, ChainAnalyzer, TokenFilterPart> others);
}
