package dev.larch.index.mapping;

import static dev.larch.index.mapping.MappedIndex.json;
import static dev.larch.index.mapping.MappedIndex.parse;
import static dev.larch.index.mapping.MappedIndex.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.IndexableField;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How a mapping is read, printed and updated, by users and by documents. */
class MappingUpdateTest {
    private static final String EVERY_TYPE = """
            {'dynamic':'false','_meta':{'owner':'x'},'_source':{'excludes':['secret']},'_size':{'enabled':true},
             '_all':{'analyzer':'simple'},'_ttl':{'enabled':true,'default':'1h'},'_timestamp':{'enabled':true},
             'dynamic_date_formats':['yyyy'],'dynamic_templates':[{'t':{'match':'*','mapping':{'index':false}}}],
             'properties':{
              'text':{'type':'text','search_analyzer':'simple','index_prefixes':{},'index_phrases':true,'copy_to':'keyword',
                      'fielddata':true,'fielddata_frequency_filter':{'min':0.1},'fields':{'hash':{'type':'murmur3'}}},
              'keyword':{'type':'keyword','null_value':5,'boost':1.1,'meta':{'unit':'s'}},
              'float':{'type':'float','null_value':'0.1','coerce':true},'long':{'type':'long','null_value':7},
              'scaled':{'type':'scaled_float','scaling_factor':10,'null_value':1},'count':{'type':'token_count','analyzer':'simple'},
              'date':{'type':'date_nanos','format':'yyyy','locale':'de-CH'},'ip':{'type':'ip','null_value':'::FFFF:1.1.1.1'},
              'point':{'type':'geo_point','null_value':[1,2]},'shape':{'type':'geo_shape','orientation':'cw'},
              'range':{'type':'date_range'},'binary':{'type':'binary','doc_values':true},'flag':{'type':'boolean','null_value':'true'},
              'suggest':{'type':'completion','contexts':[{'name':'near','type':'geo','precision':'5km','path':'point'}]},
              'typing':{'type':'search_as_you_type'},'rank':{'type':'rank_feature'},'ranks':{'type':'rank_features'},
              'query':{'type':'percolator'},'join':{'type':'join','relations':{'a':['b']}},'alias':{'type':'alias','path':'long'},
              'a.b':{'type':'nested','include_in_root':true},'off':{'enabled':false},'old':{'type':'string','index':'no'}}}
            """;

    private static JsonObject properties(IndexSchema schema) {
        return schema.mapping().toJson().object("_doc").object("properties");
    }

    private static IndexSchema learn(IndexSchema schema, String source) {
        return schema.mergeDynamic("_doc", parse(schema, "_doc", source).mappingUpdate());
    }

    @Test
    void theStoredFormReadsBackUnchangedAndTakesTheSameUpdateAgain() {
        IndexSchema first = schema(EVERY_TYPE, "{}");
        String stored = first.mapping().toJson().toString();
        IndexSchema reopened = first.updated(first.settings(), JsonText.parseObject(stored));
        assertThat(reopened.mapping().toJson()).hasToString(stored);
        assertThat(reopened.merge("_doc", json(EVERY_TYPE)).mapping().toJson()).hasToString(stored);
    }

    @Test
    void everyConflictOfAFieldIsNamed() {
        IndexSchema schema = schema("{'properties':{'f':{'type':'text'}}}", "{}");
        assertThatThrownBy(() -> schema.merge(
                        "_doc", json("{'properties':{'f':{'type':'text','store':true,'analyzer':'simple'}}}")))
                .hasMessageContaining("Cannot update parameter [store] from [false] to [true]")
                .hasMessageContaining("Cannot update parameter [analyzer] from [default] to [simple]");
    }

    @Test
    void anUpdateKeepsTheMultiFieldsThatItDoesNotName() {
        IndexSchema schema = schema("{'properties':{'f':{'type':'text','fields':{'a':{'type':'keyword'}}}}}", "{}")
                .merge(
                        "_doc",
                        json("{'properties':{'f':{'type':'text','norms':false,'fields':{'b':{'type':'long'}}}}}"));
        assertThat(schema.mapping().fieldsMatching("f*")).containsExactly("f", "f.a", "f.b");
        assertThat(schema.mapping().field("f").hasNorms()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'f':{'type':'nope'}                                     | No handler for type [nope]
            'f':{'type':'text','analyser':'x'}                      | unknown parameter [analyser]
            'f':{'type':'text','analyzer':'x'}                      | analyzer [x] has not been configured
            'f':{'type':'text','similarity':'x'}                    | Unknown Similarity type [x]
            'f':{'type':'date','null_value':'x'}                    | Error parsing [null_value]
            'f':{'type':'alias','path':'g'}                         | must refer to an existing field
            'f':{'type':'long'},'f.g':{'type':'long'}               | non object mapping [f]
            'f':{'type':'text','copy_to':'n.g'},'n':{'type':'nested'} | Illegal combination of [copy_to]
            '_id':{'type':'keyword'}                                | defined more than once
            'j':{'type':'join','relations':{'a':'b'}},'j#a':{'type':'long'} | defined more than once
            'a..b':{'type':'long'}                                  | ambiguous
            'f':{'type':'attachment'}                               | needs the plugin [larch-attachment]
            """)
    void aFaultyDefinitionIsRefused(String fields, String message) {
        assertThatThrownBy(() -> schema("{'properties':{" + fields + "}}", "{}"))
                .isInstanceOfSatisfying(
                        LarchException.class,
                        error -> assertThat(error.status()).isEqualTo(400))
                .hasMessageContaining(message);
    }

    @Test
    void newFieldsGetATypeFromTheirFirstValue() {
        IndexSchema schema =
                learn(schema("{}", "{}"), "{'a.b':1,'a':{'c':[null,1.5]},'d':'2015/09/02','e':[],'f':true,'g':'2015'}");
        assertThat(properties(schema)).isEqualTo(json("""
                {'a':{'properties':{'b':{'type':'long'},'c':{'type':'float'}}},
                 'd':{'type':'date','format':'yyyy/MM/dd HH:mm:ss||yyyy/MM/dd||epoch_millis'},'f':{'type':'boolean'},
                 'g':{'type':'text','fields':{'keyword':{'type':'keyword','ignore_above':256}}}}"""));
    }

    @Test
    void ofTwoDocumentsThatRaceForAFieldTheFirstDecides() {
        IndexSchema empty = schema("{}", "{}");
        JsonObject late = parse(empty, "_doc", "{'f':{'x':1},'g':1.5,'h':true}").mappingUpdate();
        IndexSchema merged = learn(empty, "{'f':1,'g':1}").mergeDynamic("_doc", late);
        assertThat(properties(merged))
                .isEqualTo(json("{'f':{'type':'long'},'g':{'type':'long'},'h':{'type':'boolean'}}"));
    }

    @Test
    void pastTheLimitADocumentIsRefusedOrKeptAsTheIndexSays() throws IOException {
        String limit = "{'index.mapping.total_fields.limit':2";
        String source = "{'a':1,'text':'takes two fields','b':2,'c':{'d':3}}";
        assertThatThrownBy(() -> parse(schema("{}", limit + "}"), "_doc", source))
                .hasMessageContaining("Limit of total fields [2]");
        try (MappedIndex index =
                new MappedIndex("{}", limit + ",'index.mapping.total_fields.ignore_dynamic_beyond_limit':true}")) {
            index.add(source);
            assertThat(properties(index.schema()).keys()).containsExactly("a", "b");
            assertThat(index.term("_ignored", "text")).containsExactly(0);
            assertThat(index.term("b", 2)).containsExactly(0);
        }
    }

    @Test
    void aLoweredLimitDoesNotKeepAStoredMappingFromOpening() {
        IndexSchema schema = schema("{'properties':{'a':{'type':'long'},'b':{'type':'long'}}}", "{}");
        Settings lowered = Settings.of(Map.of("index.mapping.total_fields.limit", 1));
        assertThat(schema.updated(lowered, schema.mapping().toJson()).mapping().declaredFieldCount())
                .isEqualTo(2);
    }

    @Test
    void aTemplatePatternThatBacktracksWithoutEndFails() {
        IndexSchema schema = schema(
                "{'dynamic_templates':[{'t':{'match_pattern':'regex','match':'(.*a){25}b','mapping':{}}}]}", "{}");
        assertThatThrownBy(() -> parse(schema, "_doc", "{'" + "a".repeat(60) + "':1}"))
                .hasMessageContaining("takes too long");
    }

    @Test
    void nestedObjectsComeBeforeTheirParentsAndCopyUpwards() {
        IndexSchema schema = schema("""
                {'properties':{'all':{'type':'keyword'},'n':{'type':'nested','properties':{
                  'm':{'type':'nested','include_in_parent':true,'properties':{'x':{'type':'keyword','copy_to':'all'}}}}}}}""", "{}");
        List<List<String>> names = parse(schema, "_doc", "{'n':[{'m':[{'x':'1'},{'x':'2'}]},{}]}").documents().stream()
                .map(document -> document.stream().map(IndexableField::name).toList())
                .toList();
        assertThat(names)
                .containsExactly(
                        List.of("n.m.x", "_nested_path"),
                        List.of("n.m.x", "_nested_path"),
                        List.of("n.m.x", "n.m.x", "_nested_path"),
                        List.of("_nested_path"),
                        List.of("all", "all"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "[1]",
                "{'a':",
                "{'a':1} 2",
                "{'a':1,'a':2}",
                "{'k':1,'k':2}",
                "{'o':{'k':1,'k':1}}",
                "{'off':{'k':1,'k':1}}",
                "{'':1}",
                "{'_id':1}",
                "{'a':{'b':1}}",
                "{'o':1}"
            })
    void aMalformedSourceIsAMappingError(String source) {
        IndexSchema schema =
                schema("{'properties':{'a':{'type':'long'},'o':{'type':'object'},'off':{'enabled':false}}}", "{}");
        assertThatThrownBy(() -> parse(schema, "_doc", source))
                .isInstanceOfSatisfying(
                        LarchException.class, error -> assertThat(error.code()).isEqualTo(ErrorCode.MAPPER_PARSING));
    }

    @Test
    void noSettingAdmitsAMappingTooDeepToReadBack() {
        String unlimited = "{'index.mapping.depth.limit':100000,'index.mapping.total_fields.limit':100000}";
        String dotted = "'" + "a.".repeat(20_000) + "a'";
        assertThatThrownBy(() -> schema("{'properties':{" + dotted + ":{'type':'long'}}}", unlimited))
                .hasMessageContaining("depth");
        assertThatThrownBy(() -> parse(schema("{}", unlimited), "_doc", "{" + dotted + ":1}"))
                .hasMessageContaining("depth");
        assertThatThrownBy(() -> schema("{'_meta':" + "{'a':".repeat(245) + "1" + "}".repeat(246), "{}"))
                .hasMessageContaining("levels deep");
    }
}
