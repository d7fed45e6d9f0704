package dev.larch.server.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads files as people save them, with {@code --dry-run}. */
class FileReadingTest {
    private static final String TABLE =
            "zip,name,price,day\n01234,Café Müller,1234.5,2025-03-04\n98765,Zoë,-0.25,2025-11-23\n";
    private static final List<String> DOCUMENTS = List.of(
            "{'zip':'01234','name':'Café Müller','price':1234.5,'day':'2025-03-04'}",
            "{'zip':'98765','name':'Zoë','price':-0.25,'day':'2025-11-23'}");

    @TempDir
    Path folder;

    private CommandRun read(byte[] content, String... flags) throws IOException {
        List<Object> arguments = new ArrayList<>(List.of(
                Files.write(folder.resolve("input"), content), "--dry-run", "--rejects", folder.resolve("rejects")));
        arguments.addAll(List.of(flags));
        return CommandRun.of(new ImportCommand(), arguments.toArray());
    }

    private CommandRun read(String content, String... flags) throws IOException {
        return read(content.getBytes(StandardCharsets.UTF_8), flags);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM", "windows-1252"})
    void findsTheEncoding(String encoding) throws IOException {
        assertThat(read(TABLE.getBytes(Charset.forName(encoding))).documents()).isEqualTo(DOCUMENTS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\uFEFFzip;name;price;day\r\n01234;Café Müller;1.234,5;04.03.2025\r\n;;;\r\n98765;Zoë;-0,25;23.11.2025\r\n",
                "Sales, first \"draft\"\t\t\t\n\nzip\tname\tprice\tday\n01234\tCafé Müller\t1 234.5\t3/4/2025\n\n98765\tZoë\t(0.25)\t11/23/25",
                "sep=|\nzip|name|price|day|\n01234|Café Müller|1234.5|4 Mar 2025|\nzip|name|price|day|\n98765|Zoë|0.25-|23-Nov-25|\n",
                "zip, name, price, day\r01234, \"Café Müller\", \"1,234.5\", \"March 4th, 2025\"\r98765, Zoë, −0.25, 2025/11/23\r",
                "zip,name,price,day\n01234,Café Müller,１２３４．５,04/03/2025\n98765,Zoë,-.25,23/11/2025\n"
            })
    void readsOtherLayoutsAndSpellings(String table) throws IOException {
        CommandRun run = read(table);
        assertThat(run.documents()).as(run.err()).isEqualTo(DOCUMENTS);
        assertThat(run.status()).isZero();
    }

    @Test
    void readsGzip() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(TABLE.getBytes(StandardCharsets.UTF_8));
        }
        assertThat(read(packed.toByteArray()).documents()).isEqualTo(DOCUMENTS);
        assertThat(read(Arrays.copyOf(packed.toByteArray(), 40)).err()).contains("cannot read");
    }

    @Test
    void aDoubtStopsItAndNamesTheFlag() throws IOException {
        String dates = "name,day\na,01/01/2025\nb,03/04/2025 1:05 PM\n";
        assertThat(read(dates)).satisfies(run -> {
            assertThat(run.out()).isEmpty();
            assertThat(run.err()).contains("\"03/04/2025 1:05 PM\" on line 3", "--date-order dmy");
        });
        assertThat(read(dates, "--date-order", "dmy").out()).contains("2025-04-03T13:05:00");
        assertThat(read(dates, "--date-order", "mdy").out()).contains("2025-03-04T13:05:00");
        assertThat(read(dates, "--text", "day").out()).contains("03/04/2025");

        assertThat(read("name;size\na;1.234\n").err()).contains("\"1.234\" on line 2", "--decimal comma");
        assertThat(read("name;size\na;1.234\n", "--decimal", "comma").documents())
                .containsExactly("{'name':'a','size':1234}");
        assertThat(read("rate;size\n0,5;1.234\n").documents()).containsExactly("{'rate':0.5,'size':1234}");
        assertThat(read("1,2\n3,4\n").err()).contains("--columns");
        assertThat(read("1,2\n", "--columns", "x,y").documents()).containsExactly("{'x':1,'y':2}");
    }

    @Test
    void doesNotGuessAnotherCodePage() throws IOException {
        byte[] russian = "name,n\nМосква,1\n".getBytes(Charset.forName("windows-1251"));
        assertThat(read(russian).err()).contains("line 2", "--encoding");
        assertThat(read(russian, "--encoding", "windows-1251").out()).contains("Москва");
        assertThat(read("name,n\nWrocław,1\n".getBytes(Charset.forName("windows-1250")))
                        .err())
                .contains("--encoding")
                .doesNotContain("is read as");
    }

    @Test
    void keepsCodesAsText() throws IOException {
        assertThat(
                        read("phone,card,version,n,ok\n+4930123456,12345678901234567890,1.2.10,N/A,TRUE\n+4930123457,1,1.2.3,5,false\n")
                                .documents())
                .containsExactly(
                        "{'phone':'+4930123456','card':'12345678901234567890','version':'1.2.10','ok':true}",
                        "{'phone':'+4930123457','card':'1','version':'1.2.3','n':5,'ok':false}");
        assertThat(read("a,n\nx,1\ny,about 2\n").err()).contains("\"n\" is loaded as text", "\"about 2\" on line 3");
    }

    @Test
    void makesColumnNamesUsable() throws IOException {
        assertThat(read("No.,,name,name\n1,2,a,b\n").documents())
                .containsExactly("{'No':1,'column_2':2,'name':'a','name_2':'b'}");
    }

    @Test
    void rejectsRowsThatAreNoRecordsWithTheirLines() throws IOException {
        CommandRun run = read("name,kg,note\n,(kg),\n\"two\nlines\",1,a\nb,2,x,extra\n\nc,3,y\nTotal,6,\n");
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.documents())
                .containsExactly("{'name':'two\\nlines','kg':1,'note':'a'}", "{'name':'c','kg':3,'note':'y'}");
        assertThat(Files.readAllLines(folder.resolve("rejects")))
                .containsExactly(
                        "{\"line\":2,\"reason\":\"the row holds units, not a record\",\"text\":\",(kg)\"}",
                        "{\"line\":5,\"reason\":\"the row has 4 cells, and the header has 3\",\"text\":\"b,2,x,extra\"}",
                        "{\"line\":8,\"reason\":\"the row holds totals, not a record\",\"text\":\"Total,6\"}");
    }

    @Test
    void aStrayQuoteNamesItsLine() throws IOException {
        String table = "a\tb\nx\ty\n\"Hi\" she said\tz\n";
        assertThat(read(table).err()).contains("line 3", "--no-quotes");
        assertThat(read(table, "--no-quotes").documents()).contains("{'a':'\\'Hi\\' she said','b':'z'}");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'_id':'1','n':1.10}\n\n{'n':12345678901234567890.5,'m':null}",
                "[{'_id':'1','n':1.10},{'n':12345678901234567890.5,'m':NaN},]",
                "{\n '_id': 1,\n 'n': 1.10\n}\n{\n 'n': 12345678901234567890.5, 'm': null\n}",
                "{'index':{'_index':'x','_id':'1'}}\n{'n':1.10}\n{'create':{}}\n{'n':12345678901234567890.5,'m':null}\n",
                "{'_index':'x','_id':'1','_source':{'n':1.10}}\n{'_source':{'n':12345678901234567890.5,'m':null}}\n"
            })
    void readsEveryLayoutOfJsonAndKeepsItsDigits(String json) throws IOException {
        assertThat(read(json.replace('\'', '"')).documents())
                .containsExactly("{'_id':'1','n':1.10}", "{'n':12345678901234567890.5,'m':null}");
    }

    @Test
    void aBadLineOfJsonIsRejectedAndABadArrayLoadsNothing() throws IOException {
        CommandRun lines = read("{\"a\":\n{\"a\":2}\n7\n");
        assertThat(lines.documents()).containsExactly("{'a':2}");
        assertThat(lines.err()).contains("Rejected 2 rows", "Line 1");
        CommandRun array = read("[{\"a\":1},\n{\"a\":]");
        assertThat(array.out()).isEmpty();
        assertThat(array.err()).contains("line 2");
    }

    @Test
    void bulkActionsOtherThanIndexingAreRejected() throws IOException {
        CommandRun run = read(
                "{'delete':{'_id':'1'}}\n{'update':{'_id':'2'}}\n{'doc':{'a':1}}\n{'index':{}}\n{'a':2}\n{'index':{}}\n"
                        .replace('\'', '"'));
        assertThat(run.documents()).containsExactly("{'a':2}");
        assertThat(run.err()).contains("Rejected 3 rows");
    }
}
