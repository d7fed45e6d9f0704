package dev.larch.index.codec;

import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.field.CompletionFieldType;
import java.util.function.Supplier;
import org.apache.lucene.codecs.Codec;
import org.apache.lucene.codecs.FilterCodec;
import org.apache.lucene.codecs.PostingsFormat;
import org.apache.lucene.codecs.StoredFieldsFormat;
import org.apache.lucene.codecs.lucene104.Lucene104Codec;
import org.apache.lucene.codecs.lucene90.LZ4WithPresetDictCompressionMode;
import org.apache.lucene.codecs.lucene90.compressing.Lucene90CompressingStoredFieldsFormat;

/**
 * Lucene's codec with smaller blocks of stored fields, so that fetching a hit decompresses less. Segments name their
 * codec, so this class and what it delegates to must stay as they are: a change is a new codec under a new name.
 */
public final class LarchCodec extends FilterCodec {
    private static final int BLOCK_BYTES = 32 * 1024;
    private static final int BLOCK_DOCUMENTS = 256;
    private static final int INDEX_BLOCK_SHIFT = 10;

    private final StoredFieldsFormat storedFields = new Lucene90CompressingStoredFieldsFormat(
            "Larch1StoredFields",
            new LZ4WithPresetDictCompressionMode(),
            BLOCK_BYTES,
            BLOCK_DOCUMENTS,
            INDEX_BLOCK_SHIFT);

    /** For Lucene's service loader. It reads any segment, since those name the formats of their fields. */
    public LarchCodec() {
        this(new Lucene104Codec());
    }

    private LarchCodec(Codec base) {
        super("Larch1", base);
    }

    /** The codec that writes an index, whose mapping may gain fields meanwhile. */
    public static Codec forWriting(Supplier<Mapping> mapping, boolean bestCompression) {
        Codec base =
                new Lucene104Codec(
                        bestCompression ? Lucene104Codec.Mode.BEST_COMPRESSION : Lucene104Codec.Mode.BEST_SPEED) {
                    @Override
                    public PostingsFormat getPostingsFormatForField(String field) {
                        return mapping.get().field(field) instanceof CompletionFieldType
                                ? Completions.FORMAT
                                : super.getPostingsFormatForField(field);
                    }
                };
        return bestCompression ? base : new LarchCodec(base);
    }

    @Override
    public StoredFieldsFormat storedFieldsFormat() {
        return storedFields;
    }

    private static final class Completions {
        static final PostingsFormat FORMAT = CompletionFieldType.postingsFormat();
    }
}
