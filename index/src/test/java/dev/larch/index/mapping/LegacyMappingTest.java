package dev.larch.index.mapping;

import static dev.larch.index.mapping.MappedIndex.json;
import static dev.larch.index.mapping.MappedIndex.parse;
import static dev.larch.index.mapping.MappedIndex.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.index.mapping.field.DocumentKey;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.apache.lucene.index.MultiTerms;
import org.apache.lucene.index.Terms;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The mapping features that Elasticsearch removed. */
class LegacyMappingTest {
    private static final String OLD_INDEX = "{'index.mapping.single_type':false,'index.mapping.legacy_defaults':true}";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'type':'string'}                                          | {'type':'text','fielddata':true}
            {'type':'string','index':'not_analyzed','store':'yes'}     | {'type':'keyword','store':true}
            {'type':'string','index':'no'}                             | {'type':'keyword','index':false,'doc_values':false}
            {'type':'string','omit_norms':true,'fielddata':{'format':'disabled'}} | {'type':'text','norms':false}
            {'type':'text','norms':{'enabled':false},'position_offset_gap':5} | {'type':'text','norms':false,'position_increment_gap':5}
            {'type':'text','index_analyzer':'simple','search_analyzer':'stop'} | {'type':'text','analyzer':'simple','search_analyzer':'stop'}
            {'type':'long','norms':{'enabled':true},'precision_step':4}  | {'type':'long'}
            {'type':'multi_field','fields':{'f':{'type':'long'},'g':{'type':'ip'}}} | {'type':'long','fields':{'g':{'type':'ip'}}}
            """)
    void anOldDefinitionIsStoredInTodaysFormWithAWarning(String old, String modern) {
        RequestScope request = new RequestScope(RequestScope.current().caller());
        IndexSchema schema = request.call(() -> schema("{'properties':{'f':" + old + "}}", "{}"));
        assertThat(MappingPrinter.field(schema.mapping().field("f"), false)).isEqualTo(json(modern));
        assertThat(request.warnings()).singleElement().asString().contains("[f]");
    }

    @Test
    void justNameGathersSeveralFieldsUnderOneName() throws IOException {
        String field =
                "{'type':'multi_field','path':'just_name','fields':{'%s':{'type':'string'},'any':{'type':'string'}}}";
        try (MappedIndex index = new MappedIndex(
                "{'properties':{'first':" + field.formatted("first") + ",'last':" + field.formatted("last") + "}}",
                "{}")) {
            index.add("{'first':'ada','last':'byron'}");
            index.add("{'first':'byron'}");
            assertThat(index.term("any", "byron")).containsExactlyInAnyOrder(0, 1);
            assertThat(index.term("last", "byron")).containsExactly(0);
        }
    }

    @Test
    void includeInAllIsInheritedAndBoostsCount() throws IOException {
        try (MappedIndex index = new MappedIndex("""
                {'_all':{'enabled':true},'properties':{'title':{'type':'text','boost':3},'hidden':{'include_in_all':false,
                 'properties':{'shown':{'type':'long','include_in_all':true}}}}}""", "{}")) {
            index.add("{'body':'larch','hidden':{'shown':7,'new':'secret'}}");
            index.add("{'title':'larch','day':'1970-10-24'}");
            assertThat(index.term("_all", "larch")).containsExactly(1, 0);
            assertThat(index.term("_all", "7")).containsExactly(0);
            assertThat(index.term("_all", "1970")).containsExactly(1);
            assertThat(index.term("_all", "secret")).isEmpty();
        }
    }

    @Test
    void allHoldsWhatItsFieldsIndexed() throws IOException {
        try (MappedIndex index = new MappedIndex("""
                {'properties':{'short':{'type':'keyword','ignore_above':3},'n':{'type':'long','null_value':77},
                 'off':{'type':'string','index':'no'},'count':{'type':'token_count','analyzer':'simple'}}}""", OLD_INDEX)) {
            index.add("{'short':['ok','left'],'n':null,'off':'left','count':'left','flag':true}");
            Terms terms = MultiTerms.getTerms(index.searcher().getIndexReader(), "_all");
            assertThat(terms.size()).isEqualTo(2);
            assertThat(List.of(terms.getMin(), terms.getMax()))
                    .map(BytesRef::utf8ToString)
                    .containsExactly("77", "ok");
        }
    }

    @Test
    void aNewTypeStartsFromTheDefaultMapping() {
        IndexSchema schema = MappedIndex.empty(OLD_INDEX).withInitialMappings(json("""
                {'log':{'dynamic_templates':[{'own':{'match':'id','mapping':{'type':'long'}}}]},
                 '_default_':{'_ttl':{'enabled':true,'default':'1.5h'},'dynamic_templates':[{'strings':{'match_mapping_type':'string',
                   'mapping':{'type':'string','fields':{'raw':{'type':'{dynamic_type}','index':'not_analyzed'}}}}}]}}"""));
        for (String type : List.of("log", "event")) {
            schema = schema.mergeDynamic(
                    type, parse(schema, type, "{'id':'1','host':'a'}").mappingUpdate());
            assertThat(schema.mapping().type(type).defaultTtl()).isEqualTo(Duration.ofMinutes(90));
            assertThat(schema.mapping().type(type).root().fields().get("id").typeName())
                    .isEqualTo("long");
        }
        assertThat(schema.mapping().field("host.raw").typeName()).isEqualTo("keyword");
        assertThat(schema.mapping().typeNames()).containsExactly("log", "event");
    }

    @Test
    void fieldsOfOneNameAgreeAcrossTypes() {
        IndexSchema schema = MappedIndex.empty(OLD_INDEX).merge("a", json("{'properties':{'f':{'type':'string'}}}"));
        for (String other : List.of("{'type':'long'}", "{'type':'string','analyzer':'simple'}", "{'type':'object'}")) {
            assertThatThrownBy(() -> schema.merge("b", json("{'properties':{'f':" + other + "}}")))
                    .hasMessageContaining("[f]");
        }
    }

    @Test
    void aFieldIsFoundByItsShortNameOrUnderItsTypeUnlessThatIsAmbiguous() {
        String mapping = "{'properties':{'a.first':{'type':'long'},'a.id':{'type':'long'},'b.id':{'type':'long'}}}";
        Mapping old = MappedIndex.empty(OLD_INDEX).merge("user", json(mapping)).mapping();
        assertThat(old.field("first").name()).isEqualTo("a.first");
        assertThat(old.field("user.a.id").name()).isEqualTo("a.id");
        assertThat(old.field("id")).isNull();
        assertThat(schema(mapping, "{}").mapping().field("first")).isNull();
    }

    @Test
    void theDefaultLifetimeCanChangeButExpiryCannotBeTurnedOff() {
        IndexSchema schema = schema("{'_ttl':{'enabled':true,'default':5000}}", "{}")
                .merge("_doc", json("{'_ttl':{'default':'1w'}}"));
        assertThat(schema.mapping().type("_doc").defaultTtl()).isEqualTo(Duration.ofDays(7));
        assertThatThrownBy(() -> schema.merge("_doc", json("{'_ttl':{'enabled':false}}")))
                .hasMessageContaining("[enabled]");
    }

    @Test
    void aKeyKeepsItsTypeAndTheDefaultTypeCostsNothing() {
        DocumentKey typed = new DocumentKey("tÿpe", "a#ÿ");
        assertThat(DocumentKey.decode(typed.encode())).isEqualTo(typed);
        assertThat(MappedIndex.empty("{}").key("any", "1")).isEqualTo(new BytesRef("1"));
        assertThat(MappedIndex.empty(OLD_INDEX).key("a", "1"))
                .isNotEqualTo(MappedIndex.empty(OLD_INDEX).key("b", "1"));
    }

    @Test
    void eachTypeDecidesOnItsOwnSource() {
        Mapping mapping = MappedIndex.empty(OLD_INDEX)
                .withInitialMappings(json("{'a':{'_source':{'enabled':false}},'b':{}}"))
                .mapping();
        assertThat(mapping.sourceEnabled("a")).isFalse();
        assertThat(mapping.sourceEnabled("b")).isTrue();
    }
}
