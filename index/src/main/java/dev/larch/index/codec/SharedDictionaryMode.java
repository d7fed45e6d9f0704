package dev.larch.index.codec;

import java.io.IOException;
import org.apache.lucene.codecs.compressing.CompressionMode;
import org.apache.lucene.codecs.compressing.Compressor;
import org.apache.lucene.codecs.compressing.Decompressor;
import org.apache.lucene.codecs.lucene90.LZ4WithPresetDictCompressionMode;
import org.apache.lucene.store.ByteBuffersDataInput;
import org.apache.lucene.store.DataOutput;
import org.apache.lucene.util.ArrayUtil;

/**
 * Lucene's LZ4 with a preset dictionary, written by a faster encoder and read by Lucene. A chunk is the lengths of its
 * dictionary and of a block, the encoded length of the dictionary and of each block, and then their bytes.
 */
final class SharedDictionaryMode extends CompressionMode {

    private static final CompressionMode LUCENE = new LZ4WithPresetDictCompressionMode();
    private static final int BLOCKS = 10;
    private static final int DICTIONARY_SHARE = 10;

    @Override
    public Compressor newCompressor() {
        return new ChunkCompressor();
    }

    @Override
    public Decompressor newDecompressor() {
        return LUCENE.newDecompressor();
    }

    private static final class ChunkCompressor extends Compressor {

        private final Lz4Encoder encoder = new Lz4Encoder();
        private byte[] window = new byte[0];

        @Override
        public void compress(ByteBuffersDataInput chunk, DataOutput out) throws IOException {
            int length = Math.toIntExact(chunk.length() - chunk.position());
            int dictionaryLength = Math.min(length / DICTIONARY_SHARE, Lz4Encoder.MAX_WINDOW / 2);
            int blockLength = Math.min(Math.ceilDiv(length - dictionaryLength, BLOCKS), Lz4Encoder.MAX_WINDOW / 2);
            window = ArrayUtil.growNoCopy(window, dictionaryLength + blockLength);
            out.writeVInt(dictionaryLength);
            out.writeVInt(blockLength);
            chunk.readBytes(window, 0, dictionaryLength);
            out.writeVInt(encoder.begin(window, dictionaryLength));
            for (int done = dictionaryLength; done < length; done += blockLength) {
                int taken = Math.min(blockLength, length - done);
                chunk.readBytes(window, dictionaryLength, taken);
                out.writeVInt(encoder.block(window, dictionaryLength, dictionaryLength + taken));
            }
            encoder.writeTo(out);
        }

        @Override
        public void close() {}
    }
}
