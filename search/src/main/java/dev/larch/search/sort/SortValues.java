package dev.larch.search.sort;

import dev.larch.index.geo.GeoPoint;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.script.LeafScript;
import dev.larch.search.script.SearchScript;
import java.io.IOException;
import java.util.List;
import java.util.function.LongFunction;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.search.Scorable;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Where a sort gets the values of documents: all Long, all Double or all {@code BytesRef}. */
@FunctionalInterface
interface SortValues {
    OfLeaf forLeaf(LeafReaderContext leaf) throws IOException;

    /** The values in one segment. */
    @FunctionalInterface
    interface OfLeaf {
        /** Adds a document's values to the list. Documents come in rising order, each at most once. */
        void addTo(List<Object> values, int doc, @Nullable Scorable scorer) throws IOException;
    }

    /** Each of a numeric field's raw values, as the function turns it. */
    static SortValues ofNumbers(FieldType field, LongFunction<Object> decode) {
        return leaf -> {
            SortedNumericDocValues numbers = field.numbers(leaf.reader());
            return (values, doc, _) -> {
                for (int left = numbers.advanceExact(doc) ? numbers.docValueCount() : 0; left > 0; left--) {
                    values.add(decode.apply(numbers.nextValue()));
                }
            };
        };
    }

    static SortValues ofTerms(FieldType field) {
        return leaf -> {
            SortedSetDocValues terms = field.ordinals(leaf.reader());
            return (values, doc, _) -> {
                for (int left = terms.advanceExact(doc) ? terms.docValueCount() : 0; left > 0; left--) {
                    values.add(BytesRef.deepCopyOf(terms.lookupOrd(terms.nextOrd())));
                }
            };
        };
    }

    static SortValues ofDistances(FieldType field, SortSpec.ByDistance sort) {
        return leaf -> {
            SortedNumericDocValues points = field.numbers(leaf.reader());
            return (values, doc, _) -> {
                for (int left = points.advanceExact(doc) ? points.docValueCount() : 0; left > 0; left--) {
                    GeoPoint point = GeoPoint.decode(points.nextValue());
                    for (GeoPoint origin : sort.origins()) {
                        double meters = sort.planar()
                                ? GeoPoint.planeDistance(origin.lat(), origin.lon(), point.lat(), point.lon())
                                : GeoPoint.arcDistance(origin.lat(), origin.lon(), point.lat(), point.lon());
                        values.add(meters / sort.metersPerUnit());
                    }
                }
            };
        };
    }

    static SortValues ofScript(SearchScript script, boolean numeric) {
        return leaf -> {
            LeafScript run = script.forLeaf(leaf);
            return (values, doc, scorer) -> {
                run.setDocument(doc);
                if (scorer != null && script.needsScore()) {
                    run.setScore(scorer.score());
                }
                Object value = numeric ? (Object) run.runAsDouble() : run.run();
                if (value != null) {
                    values.add(numeric ? value : new BytesRef(value.toString()));
                }
            };
        };
    }

    static SortValues none() {
        return _ -> (_, _, _) -> {};
    }
}
