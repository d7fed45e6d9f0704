package dev.larch.search.suggest;

import dev.larch.common.json.JsonWriter;
import dev.larch.search.hits.Hit;
import dev.larch.search.query.QueryContext;
import dev.larch.search.sort.Rank;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;

/** A kind of suggester with its options: how a shard finds suggestions, and how those of several are joined. */
public sealed interface Suggester permits TermSuggester, PhraseSuggester, CompletionSuggester {
    String typeName();

    /** One shard's suggestions. {@code fetch} turns documents of that shard into hits. */
    List<SuggestionEntry> suggest(SuggesterRequest request, QueryContext context, Function<List<Rank>, List<Hit>> fetch)
            throws IOException;

    /** Joins what the shards offer for one entry, best first. */
    List<SuggestionOption> merge(List<SuggestionOption> options);

    /** Writes an option's members, apart from its text. */
    void write(SuggestionOption option, JsonWriter out);
}
