package dev.larch.search.query;

import dev.larch.common.json.JsonObject;
import org.apache.lucene.index.LeafReaderContext;

/** Something that a query adds to the {@code fields} of its hits. */
public interface HitDecorator {
    /** The document is given by its number in the segment. */
    JsonObject fields(LeafReaderContext leaf, int document);
}
