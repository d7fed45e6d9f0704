package dev.larch.search.percolated;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.SourcePaths;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.highlight.HighlightOptions;
import dev.larch.search.highlight.HitHighlighter;
import dev.larch.search.query.HitDecorator;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.percolate.Percolation;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Query;

/** The highlights of a hit that is a stored query: those that it makes in the documents being percolated. */
public final class PercolatedHighlights {
    private PercolatedHighlights() {}

    /** Empty unless the search has a {@code percolate} query; {@code document} counts within the segment. */
    public static JsonObject of(
            List<HighlightOptions> requests, QueryContext context, LeafReaderContext leaf, int document)
            throws IOException {
        JsonObject.Builder highlights = JsonObject.builder();
        for (HitDecorator decorator : context.hitDecorators()) {
            if (decorator instanceof Percolation percolation) {
                Query stored = percolation.storedQuery(leaf, document);
                if (stored != null) {
                    highlight(requests, percolation, stored, highlights);
                }
            }
        }
        return highlights.build();
    }

    private static void highlight(
            List<HighlightOptions> requests, Percolation percolation, Query stored, JsonObject.Builder highlights)
            throws IOException {
        QueryContext context = percolation.documentContext();
        LeafReader segment =
                context.requireSearcher().getLeafContexts().getFirst().reader();
        HitHighlighter highlighter = new HitHighlighter(requests, stored, context);
        for (Percolation.MatchedDocument matched : percolation.matchedDocuments(stored)) {
            highlighter
                    .highlight(segment, matched.number(), (field, _) -> texts(matched.source(), field, context))
                    .forEach((field, fragments) -> highlights.put(matched.prefix() + field, fragments));
        }
    }

    private static List<String> texts(JsonObject source, FieldType field, QueryContext context) {
        return context.mapping().sourcePaths(field.name()).stream()
                .flatMap(path -> SourcePaths.valuesAt(source, path).stream())
                .flatMap(value -> value.asList().stream())
                .filter(Json::isScalar)
                .map(value -> value.asString(field.name()))
                .toList();
    }
}
