package dev.larch.index.migration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.IndexSchema;
import java.nio.file.Path;
import java.util.Map;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MigrationPlanTest {
    private static JsonObject json(String text) {
        return JsonText.parseObject(text.replace('\'', '"'));
    }

    private static String rewrite(String plan, String source) {
        return MigrationPlan.parse(json(plan))
                .rewrite(new BytesRef(json(source).toString()))
                .utf8ToString();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'rename':{'a':'b'}}                | {'a':1,'z':2}                   | {'b':1,'z':2}
            {'rename':{'a':'b'}}                | {'a.x':1,'a':{'y':2}}           | FAILS
            {'rename':{'a':'b'}}                | {'a.x':1}                       | {'b':{'x':1}}
            {'rename':{'a':'b'}}                | {'a':1,'b':2}                   | FAILS
            {'rename':{'a':'o.b'}}              | {'a':1,'o':{'c':2}}             | {'o':{'c':2,'b':1}}
            {'rename':{'a':'o.b'}}              | {'a':1,'o':[{},{}]}             | FAILS
            {'rename':{'o.a':'o.b'}}            | {'o':[{'a':1},[{'a':2}],null]}  | {'o':[{'b':1},[{'b':2}],null]}
            {'rename':{'o.a':'a'}}              | {'o':[{'a':1},{'a':[2,3]}]}     | {'o':[{},{}],'a':[1,2,3]}
            {'remove':['b'],'rename':{'a':'b'}} | {'a':1,'b':2}                   | {'b':1}
            {'remove':['o.a']}                  | {'o':[{'a':1,'b':2}],'o.a.x':3} | {'o':[{'b':2}]}
            {'remove':['title.raw']}            | {'title':'t','titles':1}        | {'title':'t','titles':1}
            """)
    void rewritesASourceOrRefusesToLoseAValue(String plan, String source, String expected) {
        if (expected.equals("FAILS")) {
            assertThatThrownBy(() -> rewrite(plan, source)).hasMessageContaining("cannot move a value");
        } else {
            assertThat(rewrite(plan, source)).isEqualTo(json(expected).toString());
        }
    }

    private static IndexSchema schema(Map<String, ?> settings, String properties) {
        JsonObject mappings = json("{'_doc':{'properties':" + properties + "}}");
        return IndexSchema.of("test", "uuid", Settings.of(settings), mappings, Path.of("."));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'properties':{'t':{'type':'keyword'}}} | {'all':{'type':'text'},'t':{'type':'keyword','fields':{'n':{'type':'long'}}}}
            {'remove':['t.n','all']}                | {'t':{'type':'text'}}
            {'rename':{'all':'o.any','t.n':'t.m'}}  | {'o':{'properties':{'any':{'type':'text'}}},'t':{'type':'text','copy_to':['o.any'],'fields':{'m':{'type':'long'}}}}
            {'properties':{'t':{'properties':{'x':{'type':'ip'}}}}} | {'all':{'type':'text'},'t':{'properties':{'x':{'type':'ip'}}}}
            """)
    void rewritesAMapping(String plan, String expected) {
        IndexSchema before = schema(
                Map.of(), "{'all':{'type':'text'},'t':{'type':'text','copy_to':'all','fields':{'n':{'type':'long'}}}}");
        JsonObject after =
                MigrationPlan.parse(json(plan)).applyTo(before).mapping().toJson();
        assertThat(after.object("_doc").object("properties")).isEqualTo(json(expected));
    }

    @Test
    void refusesToChangeTheFieldThatTheIndexIsSortedBy() {
        IndexSchema sorted = schema(Map.of("index.sort.field", "n"), "{'n':{'type':'long'}}");
        MigrationPlan plan = MigrationPlan.parse(json("{'properties':{'n':{'type':'keyword'}}}"));
        assertThatThrownBy(() -> plan.applyTo(sorted)).hasMessageContaining("sorted by");
    }
}
