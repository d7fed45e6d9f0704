package dev.larch.search.suggest;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonWriter;
import dev.larch.search.hits.Hit;
import dev.larch.search.query.QueryContext;
import dev.larch.search.sort.Rank;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The {@code suggest} part of a reply: for each of the requests, in their order, a list of entries. */
public record Suggestions(List<SuggesterRequest> requests, List<List<SuggestionEntry>> entries) {
    public static Suggestions run(
            List<SuggesterRequest> requests, QueryContext context, Function<List<Rank>, List<Hit>> fetch)
            throws IOException {
        List<List<SuggestionEntry>> entries = new ArrayList<>();
        for (SuggesterRequest request : requests) {
            entries.add(request.suggester().suggest(request, context, fetch));
        }
        return new Suggestions(requests, entries);
    }

    /** Joins the suggestions of one or more shards. */
    public static Suggestions merge(List<Suggestions> shards) {
        List<SuggesterRequest> requests = shards.getFirst().requests;
        List<List<SuggestionEntry>> merged = new ArrayList<>();
        for (int index = 0; index < requests.size(); index++) {
            int position = index;
            merged.add(mergeEntries(
                    requests.get(index),
                    shards.stream().map(shard -> shard.entries.get(position)).toList()));
        }
        return new Suggestions(requests, merged);
    }

    private static List<SuggestionEntry> mergeEntries(SuggesterRequest request, List<List<SuggestionEntry>> shards) {
        List<String> texts = textsOf(shards.getFirst());
        if (!shards.stream().allMatch(shard -> textsOf(shard).equals(texts))) {
            throw LarchException.illegalArgument("Can't merge the results of suggester [" + request.name()
                    + "]: the indices analyze its text differently");
        }
        List<SuggestionEntry> merged = new ArrayList<>();
        for (int index = 0; index < texts.size(); index++) {
            List<SuggestionOption> options = new ArrayList<>();
            double highestCutoff = Double.NEGATIVE_INFINITY;
            for (List<SuggestionEntry> shard : shards) {
                options.addAll(shard.get(index).options());
                highestCutoff = Math.max(highestCutoff, shard.get(index).cutoff());
            }
            double cutoff = highestCutoff;
            SuggestionEntry first = shards.getFirst().get(index);
            List<SuggestionOption> best = request.suggester().merge(options).stream()
                    .filter(option -> option.score() > cutoff)
                    .limit(request.size())
                    .toList();
            merged.add(new SuggestionEntry(first.text(), first.offset(), first.length(), cutoff, best));
        }
        return merged;
    }

    private static List<String> textsOf(List<SuggestionEntry> entries) {
        return entries.stream().map(SuggestionEntry::text).toList();
    }

    public void writeTo(JsonWriter out, boolean typedKeys) {
        out.beginObject();
        for (int index = 0; index < requests.size(); index++) {
            SuggesterRequest request = requests.get(index);
            out.beginArray(typedKeys ? request.suggester().typeName() + "#" + request.name() : request.name());
            entries.get(index).forEach(entry -> write(entry, request.suggester(), out));
            out.endArray();
        }
        out.endObject();
    }

    private static void write(SuggestionEntry entry, Suggester suggester, JsonWriter out) {
        out.beginObject()
                .field("text", entry.text())
                .field("offset", entry.offset())
                .field("length", entry.length())
                .beginArray("options");
        for (SuggestionOption option : entry.options()) {
            suggester.write(option, out.beginObject().field("text", option.text()));
            out.endObject();
        }
        out.endArray().endObject();
    }
}
