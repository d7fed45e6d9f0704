package dev.larch.search.aggs;

import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.script.ScriptEngine;
import dev.larch.script.ScriptLimits;
import dev.larch.script.painless.PainlessProgram;
import dev.larch.search.fetch.FetchScope;
import dev.larch.search.hits.TopHitsSource;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.dsl.QueryParsers;
import dev.larch.search.scan.Matching;
import dev.larch.search.scan.SearchBudget;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOUtils;

/** Shards in memory that hold random documents with a field for every kind of aggregation. */
final class SampleShards implements AutoCloseable {
    private static final ScriptEngine SCRIPTS =
            (source, context) -> PainlessProgram.compile("test", source.idOrSource(), context, ScriptLimits.DEFAULT)
                    .withParams(source.params());
    private static final IndexSchema SCHEMA = IndexSchema.of(
                    "sample", "uuid", Settings.EMPTY, JsonObject.EMPTY, Path.of("."))
            .merge("_doc", json("""
                    {'properties': {
                      'word': {'type': 'keyword'}, 'rare': {'type': 'keyword'}, 'text': {'type': 'text'},
                      'whole': {'type': 'long'}, 'fraction': {'type': 'double'}, 'date': {'type': 'date'},
                      'ip': {'type': 'ip'}, 'place': {'type': 'geo_point'},
                      'family': {'type': 'join', 'relations': {'elder': 'child'}},
                      'parts': {'type': 'nested', 'properties': {'size': {'type': 'long'}}}}}"""));

    private final List<DirectoryReader> readers = new ArrayList<>();

    /** A shard for each of the sizes. */
    SampleShards(Random random, int... sizes) throws IOException {
        for (int size : sizes) {
            Directory directory = new ByteBuffersDirectory();
            try (IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig(SCHEMA.indexAnalyzer()))) {
                // Shards differ in how far their dates spread, so they choose different intervals.
                long days = 1L << random.nextInt(8);
                for (int number = 0; number < size; number++) {
                    add(writer, readers.size() + "-" + number, document(random, readers.size(), number, days));
                }
            }
            readers.add(DirectoryReader.open(directory));
        }
    }

    /** Reads JSON that is written with single quotes. */
    static JsonObject json(String text) {
        return JsonText.parseObject(text.replace('\'', '"'));
    }

    private static JsonObject document(Random random, int shard, int number, long days) {
        String word = "w" + Math.min(random.nextInt(12), random.nextInt(12));
        JsonObject family = number % 3 == 0
                ? JsonObject.of("name", "elder")
                : JsonObject.of("name", "child").with("parent", shard + "-" + (number - number % 3));
        return JsonObject.builder()
                .putIfPresent("word", random.nextInt(10) == 0 ? null : word)
                .put("rare", "r" + random.nextInt(150))
                .put("text", word + " t" + random.nextInt(5))
                .put("whole", random.nextInt(100))
                .put("fraction", Math.exp(random.nextGaussian()))
                .put("date", 1_600_000_000_000L + random.nextLong(days * 86_400_000))
                .put("ip", "10.0.0." + random.nextInt(256))
                .put("place", random.nextDouble(-60, 60) + "," + random.nextDouble(-170, 170))
                .put("family", family)
                .put(
                        "parts",
                        random.ints(random.nextInt(3), 0, 9)
                                .mapToObj(size -> JsonObject.of("size", size))
                                .toList())
                .build();
    }

    private static void add(IndexWriter writer, String id, JsonObject document) throws IOException {
        byte[] source = JsonText.bytes(document);
        ParsedDocument parsed = SCHEMA.parse("_doc", id, "routing", source, 0, source.length);
        parsed.root().add(new StringField(MetaFields.ID, SCHEMA.key("_doc", id), Field.Store.YES));
        parsed.root().add(new StoredField(MetaFields.SOURCE, source));
        writer.addDocuments(parsed.documents());
    }

    /** What each shard finds, for a query that leaves some documents out. */
    List<ShardAggregationResults> aggregate(AggregationRequests requests) throws IOException {
        List<ShardAggregationResults> results = new ArrayList<>();
        for (DirectoryReader reader : readers) {
            IndexSearcher searcher = new IndexSearcher(reader);
            searcher.setQueryCache(null);
            QueryContext context = new QueryContext(SCHEMA, searcher, 0, SCRIPTS);
            Query query =
                    context.rootsOnly(context.toQuery(QueryParsers.parse(json("{'range': {'whole': {'gte': 20}}}"))));
            ShardId shard = new ShardId("sample", "uuid", results.size());
            TopHitsSource topHits =
                    new FetchScope(context, "node", shard, query, List.of(), FetchScope.Rescored.NEVER).topHits();
            try (ShardAggregations aggregations =
                    new ShardAggregations(requests, context, query, MemoryBreaker.unlimited(), topHits, false)) {
                Matching.run(searcher, searcher.rewrite(query), aggregations.collector(), SearchBudget.untimed());
                results.add(aggregations.result());
            }
        }
        return results;
    }

    /** The reply's {@code aggregations}, with typed keys. */
    static JsonObject finish(AggregationRequests requests, List<ShardAggregationResults> parts) {
        AggregationResults results = AggregationResults.finish(requests, parts, Integer.MAX_VALUE, SCRIPTS, false);
        return JsonText.parseObject(JsonText.bytes(out -> results.writeTo(out, true)));
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(readers);
    }
}
