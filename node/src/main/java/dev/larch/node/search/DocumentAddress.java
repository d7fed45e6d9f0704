package dev.larch.node.search;

import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.node.documents.routing.DocumentRouting;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexTarget;
import dev.larch.node.names.Names;
import dev.larch.search.query.LuceneQueries;
import java.io.IOException;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TermQuery;
import org.jspecify.annotations.Nullable;

/** One document as a request names it. */
public record DocumentAddress(
        String index,
        String type,
        String id,
        @Nullable String routing,
        @Nullable String preference) {

    /** The shard that has it. */
    ShardId shardIn(Names names, Indices indices) {
        IndexTarget target = names.resolveForRead(index);
        DocumentRouting router = new DocumentRouting(target.metadata());
        String value = target.routing(routing);
        if (value == null && indices.schemaOf(target.metadata()).mapping().routingRequired(type)) {
            throw router.routingMissing(type, id);
        }
        return router.shard(id, value);
    }

    /** Its number in a view of that shard, or -1 if it is not there or has expired. */
    int findIn(ShardSearcher view, long nowMillis) throws IOException {
        Mapping mapping = view.schema().mapping();
        if (!mapping.typeNames().contains(mapping.resolveType(type))) {
            return -1;
        }
        Query root = LuceneQueries.filtered(
                new TermQuery(new Term(MetaFields.ID, view.schema().key(type, id))), mapping.rootFilter());
        Query visible = view.visibility(nowMillis);
        ScoreDoc[] found =
                view.searcher().search(visible == null ? root : LuceneQueries.filtered(root, visible), 1).scoreDocs;
        return found.length == 0 ? -1 : found[0].doc;
    }
}
