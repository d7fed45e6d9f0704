package dev.larch.search.highlight;

import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReader;

/** One of the highlighters, set up for one field and query. Not thread-safe. */
interface Fragmenter {
    /** The marked-up pieces of a document's values; {@code doc} counts within the segment. */
    List<String> fragments(LeafReader reader, int doc, List<String> values) throws IOException;
}
