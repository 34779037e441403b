// Runs in a bare V8 after TypeScript and Prettier are loaded. Files come as JSON, by path; findings go back as lines.

function typeErrors(filesJson, configJson, librariesJson) {
  const files = JSON.parse(filesJson);
  const all = { ...JSON.parse(librariesJson), ...files };
  const { options, errors } = ts.convertCompilerOptionsFromJson(JSON.parse(configJson).compilerOptions, "/");
  const host = {
    fileExists: (path) => path in all,
    readFile: (path) => all[path],
    getSourceFile: (path, target) => (path in all ? ts.createSourceFile(path, all[path], target) : undefined),
    getDefaultLibFileName: () => "/lib.d.ts",
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (path) => path,
    getNewLine: () => "\n",
    useCaseSensitiveFileNames: () => true,
  };
  const modules = Object.keys(files).filter((path) => path.endsWith(".js"));
  return ts.formatDiagnostics([...errors, ...ts.getPreEmitDiagnostics(ts.createProgram(modules, options, host))], host);
}

async function unformatted(filesJson, configJson) {
  const options = { ...JSON.parse(configJson), plugins: Object.values(prettierPlugins) };
  const paths = [];
  for (const [filepath, text] of Object.entries(JSON.parse(filesJson))) {
    if (!(await prettier.check(text, { ...options, filepath }))) paths.push(filepath);
  }
  return paths.join("\n");
}
