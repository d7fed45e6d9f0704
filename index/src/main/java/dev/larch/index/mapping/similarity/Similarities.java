package dev.larch.index.mapping.similarity;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.field.AnalyzedFieldType;
import dev.larch.index.mapping.field.FieldOptions;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.IndexContext;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.lucene.index.FieldInvertState;
import org.apache.lucene.search.CollectionStatistics;
import org.apache.lucene.search.Explanation;
import org.apache.lucene.search.TermStatistics;
import org.apache.lucene.search.similarities.AfterEffect;
import org.apache.lucene.search.similarities.AfterEffectB;
import org.apache.lucene.search.similarities.AfterEffectL;
import org.apache.lucene.search.similarities.BM25Similarity;
import org.apache.lucene.search.similarities.BasicModel;
import org.apache.lucene.search.similarities.BasicModelG;
import org.apache.lucene.search.similarities.BasicModelIF;
import org.apache.lucene.search.similarities.BasicModelIn;
import org.apache.lucene.search.similarities.BasicModelIne;
import org.apache.lucene.search.similarities.BooleanSimilarity;
import org.apache.lucene.search.similarities.ClassicSimilarity;
import org.apache.lucene.search.similarities.DFISimilarity;
import org.apache.lucene.search.similarities.DFRSimilarity;
import org.apache.lucene.search.similarities.Distribution;
import org.apache.lucene.search.similarities.DistributionLL;
import org.apache.lucene.search.similarities.DistributionSPL;
import org.apache.lucene.search.similarities.IBSimilarity;
import org.apache.lucene.search.similarities.Independence;
import org.apache.lucene.search.similarities.IndependenceChiSquared;
import org.apache.lucene.search.similarities.IndependenceSaturated;
import org.apache.lucene.search.similarities.IndependenceStandardized;
import org.apache.lucene.search.similarities.LMDirichletSimilarity;
import org.apache.lucene.search.similarities.LMJelinekMercerSimilarity;
import org.apache.lucene.search.similarities.LMSimilarity;
import org.apache.lucene.search.similarities.Lambda;
import org.apache.lucene.search.similarities.LambdaDF;
import org.apache.lucene.search.similarities.LambdaTTF;
import org.apache.lucene.search.similarities.Normalization;
import org.apache.lucene.search.similarities.NormalizationH1;
import org.apache.lucene.search.similarities.NormalizationH2;
import org.apache.lucene.search.similarities.NormalizationH3;
import org.apache.lucene.search.similarities.NormalizationZ;
import org.apache.lucene.search.similarities.PerFieldSimilarityWrapper;
import org.apache.lucene.search.similarities.Similarity;

/** The scoring models of an index: the built-in ones, and those of {@code index.similarity.*}. */
public final class Similarities {
    public static final Setting<String> DEFINITIONS =
            Setting.text("index.similarity.*", "").describe("Named scoring models that fields can refer to.");

    private static final Similarity BM25 = new ScaledBm25(1.2f, 0.75f, true);

    private final Map<String, Similarity> byName = new HashMap<>();

    public Similarities(Settings settings) {
        byName.put("BM25", BM25);
        byName.put("default", BM25);
        byName.put("boolean", new BooleanSimilarity());
        if (IndexContext.LEGACY_DEFAULTS.get(settings)) {
            byName.put("classic", new ClassicSimilarity());
        }
        settings.groups("index.similarity.").forEach((name, definition) -> {
            if (name.equals("BM25") || name.equals("boolean")) {
                throw LarchException.illegalArgument("Cannot redefine built-in Similarity [" + name + "]");
            }
            byName.put(name, build(name, definition));
        });
    }

    /** Chooses by field, and fails if a field names a model that does not exist. */
    public Similarity forFields(Collection<FieldType> fields) {
        Similarity fallback = Objects.requireNonNull(byName.get("default"));
        Map<String, Similarity> byField = new HashMap<>();
        for (FieldType field : fields) {
            String name = field.options().find(FieldOptions.SIMILARITY);
            Similarity chosen = name == null ? fallback : byName.get(name);
            if (chosen == null) {
                throw ErrorCode.MAPPER_PARSING.error(
                        "Unknown Similarity type [" + name + "] for field [" + field.name() + "]");
            }
            if (field instanceof AnalyzedFieldType && !field.hasNorms()) {
                chosen = new WithoutNorms(chosen);
            }
            if (!chosen.equals(fallback)) {
                byField.put(field.name(), chosen);
                for (FieldType helper : field.helperFields()) {
                    byField.put(helper.name(), chosen);
                }
            }
        }
        return byField.isEmpty()
                ? fallback
                : new PerFieldSimilarityWrapper() {
                    @Override
                    public Similarity get(String field) {
                        return byField.getOrDefault(field, fallback);
                    }
                };
    }

    private static Similarity build(String name, Settings definition) {
        JsonFields options = definition
                .filter(key -> !key.startsWith("script.") && !key.startsWith("weight_script."))
                .toFlatJson()
                .fields("similarity " + name);
        String type = options.string("type");
        if (type == null) {
            throw LarchException.illegalArgument("Similarity [" + name + "] must have an associated type");
        }
        boolean overlaps = options.bool("discount_overlaps", true);
        Similarity similarity = switch (type) {
            case "BM25" -> new ScaledBm25(options.floatValue("k1", 1.2f), options.floatValue("b", 0.75f), overlaps);
            case "boolean" -> new BooleanSimilarity();
            case "DFR" ->
                new DFRSimilarity(basicModel(options), afterEffect(options), normalization(options), overlaps);
            case "DFI" -> new DFISimilarity(independence(options), overlaps);
            case "IB" -> new IBSimilarity(distribution(options), lambda(options), normalization(options), overlaps);
            case "LMDirichlet" ->
                new LMDirichletSimilarity(
                        new LMSimilarity.DefaultCollectionModel(), overlaps, options.floatValue("mu", 2000));
            case "LMJelinekMercer" ->
                new LMJelinekMercerSimilarity(
                        new LMSimilarity.DefaultCollectionModel(), overlaps, options.floatValue("lambda", 0.1f));
            case "scripted" -> new ScriptedSimilarity(definition, overlaps);
            default ->
                throw LarchException.illegalArgument("Unknown Similarity type [" + type + "] for [" + name + "]");
        };
        options.finish(key -> LarchException.illegalArgument(
                "Unknown settings for similarity of type [" + type + "]: [" + key + "]"));
        return similarity;
    }

    private static BasicModel basicModel(JsonFields options) {
        return switch (options.requiredString("basic_model")) {
            case "g" -> new BasicModelG();
            case "if" -> new BasicModelIF();
            case "in" -> new BasicModelIn();
            case "ine" -> new BasicModelIne();
            default -> throw unsupported(options, "basic_model", "g, if, in, ine");
        };
    }

    private static AfterEffect afterEffect(JsonFields options) {
        return switch (options.requiredString("after_effect")) {
            case "b" -> new AfterEffectB();
            case "l" -> new AfterEffectL();
            default -> throw unsupported(options, "after_effect", "b, l");
        };
    }

    private static Normalization normalization(JsonFields options) {
        return switch (options.requiredString("normalization")) {
            case "no" -> new Normalization.NoNormalization();
            case "h1" -> new NormalizationH1(options.floatValue("normalization.h1.c", 1));
            case "h2" -> new NormalizationH2(options.floatValue("normalization.h2.c", 1));
            case "h3" -> new NormalizationH3(options.floatValue("normalization.h3.c", 800));
            case "z" -> new NormalizationZ(options.floatValue("normalization.z.z", 0.3f));
            default -> throw unsupported(options, "normalization", "no, h1, h2, h3, z");
        };
    }

    private static Independence independence(JsonFields options) {
        return switch (options.requiredString("independence_measure")) {
            case "standardized" -> new IndependenceStandardized();
            case "saturated" -> new IndependenceSaturated();
            case "chisquared" -> new IndependenceChiSquared();
            default -> throw unsupported(options, "independence_measure", "standardized, saturated, chisquared");
        };
    }

    private static Distribution distribution(JsonFields options) {
        return switch (options.requiredString("distribution")) {
            case "ll" -> new DistributionLL();
            case "spl" -> new DistributionSPL();
            default -> throw unsupported(options, "distribution", "ll, spl");
        };
    }

    private static Lambda lambda(JsonFields options) {
        return switch (options.requiredString("lambda")) {
            case "df" -> new LambdaDF();
            case "ttf" -> new LambdaTTF();
            default -> throw unsupported(options, "lambda", "df, ttf");
        };
    }

    private static LarchException unsupported(JsonFields options, String key, String allowed) {
        return LarchException.illegalArgument(
                "Unsupported " + key + " [" + options.string(key) + "], expected one of [" + allowed + "]");
    }

    /** BM25 with the factor {@code k1 + 1}, which Lucene dropped and Elasticsearch 7 keeps. */
    private static final class ScaledBm25 extends Similarity {
        private final BM25Similarity plain;

        ScaledBm25(float k1, float b, boolean discountOverlaps) {
            super(discountOverlaps);
            plain = new BM25Similarity(k1, b, discountOverlaps);
        }

        @Override
        public SimScorer scorer(float boost, CollectionStatistics collection, TermStatistics... terms) {
            return plain.scorer(boost * (1 + plain.getK1()), collection, terms);
        }
    }

    /** Treats every value of a field as one token long. */
    private static final class WithoutNorms extends Similarity {
        private final Similarity similarity;

        WithoutNorms(Similarity similarity) {
            this.similarity = similarity;
        }

        @Override
        public long computeNorm(FieldInvertState state) {
            return 1;
        }

        @Override
        public SimScorer scorer(float boost, CollectionStatistics collection, TermStatistics... terms) {
            SimScorer scorer = similarity.scorer(boost, collection, terms);
            return new SimScorer() {
                @Override
                public float score(float frequency, long norm) {
                    return scorer.score(frequency, 1);
                }

                @Override
                public Explanation explain(Explanation frequency, long norm) {
                    return scorer.explain(frequency, 1);
                }
            };
        }
    }
}
