"""What a user gets outside the checkout, and the snippets that the docs show them."""

import json
import os
import re
import shutil
import subprocess
import tarfile
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parent.parent

# Z = 400, η = 0.01 and 1 µM at 250 nm, by independent quadrature.
PAIR_KT = 57.00556336775958 - 16.31158494167912


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.S | re.M)


def run(command, folder, **environment):
    done = subprocess.run(
        command,
        shell=isinstance(command, str),
        cwd=folder,
        env=os.environ | {name: str(value) for name, value in environment.items()},
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, f"{command}\n{done.stdout[-2000:]}\n{done.stderr[-2000:]}"
    return done.stdout


def java_tool(name):
    home = os.environ.get("JAVA_HOME")
    return Path(home, "bin", name) if home else name


@pytest.fixture(scope="module")
def address():
    command = [ROOT / "macroion", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().split()[-1]
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("with space")
    with tarfile.open(run([ROOT / "make-archive", folder], folder).strip()) as archive:
        archive.extractall(folder, filter="tar")
    return next(path for path in folder.iterdir() if path.is_dir())


def test_the_archive_runs_the_readmes_commands_on_a_bare_runtime(unpacked, tmp_path):
    runtime = tmp_path / "jre"
    modules = "java.se,jdk.unsupported,jdk.incubator.vector,jdk.charsets"
    run([java_tool("jlink"), "--add-modules", modules, "--output", runtime], tmp_path)
    assert not (runtime / "bin" / "javac").exists()
    lines = "".join(blocks("README.md", "sh") + blocks("examples/README.md", "sh")).splitlines()
    commands = dict.fromkeys(line for line in lines if line.startswith("./macroion"))
    assert len(commands) >= 7
    for command in commands:
        run(command, unpacked, JAVA_HOME=runtime, XDG_CACHE_HOME=tmp_path / "cache")

    assert json.loads((unpacked / "out/grid.json").read_text())["backend"] != "jtransforms"
    density = np.load(unpacked / "out/density.npy")
    side = float(re.search(r'Lattice="(\S+)', (ROOT / "examples/fluid.xyz").read_text())[1])
    # The box is neutral. Nodes sample the jump at each surface only roughly.
    assert density.mean() * side**3 == pytest.approx(300 * 300, rel=0.01)


def test_completion_offers_commands_and_flags(unpacked):
    script = """source completion/macroion.bash
        COMP_WORDS=(macroion pair --dia); COMP_CWORD=2; COMP_LINE='macroion pair --dia'
        _complete_macroion; echo "${COMPREPLY[@]}" """
    assert run(["bash", "-c", script], unpacked).split() == ["--diameter"]


def test_the_example_fluid_is_what_its_script_writes(tmp_path):
    shutil.copy(ROOT / "examples/make_fluid.py", tmp_path)
    printed = run(["python3", "make_fluid.py"], tmp_path)
    written = printed or (tmp_path / "fluid.xyz").read_text()
    assert written == (ROOT / "examples/fluid.xyz").read_text()


def install_java_client(folder):
    """Installs into a repository of its own, which draws on the user's, and gives a class path."""
    source = folder / "source"
    for pom in ROOT.glob("*/pom.xml"):
        (source / pom.parent.name).mkdir(parents=True)
        shutil.copy(pom, source / pom.parent.name)
    shutil.copy(ROOT / "pom.xml", source)
    for part in ("proto/src/main", "client-java/src/main", ".mvn"):
        shutil.copytree(ROOT / part, source / part)
    cache = (
        f"<id>cache</id><url>{(Path.home() / '.m2/repository').as_uri()}</url>"
        "<releases><checksumPolicy>ignore</checksumPolicy></releases>"
    )
    (folder / "settings.xml").write_text(
        "<settings><profiles><profile><activation><activeByDefault>true</activeByDefault>"
        f"</activation><repositories><repository>{cache}</repository></repositories>"
        f"<pluginRepositories><pluginRepository>{cache}</pluginRepository></pluginRepositories>"
        "</profile></profiles></settings>"
    )
    private = f" -B -gs '{folder}/settings.xml' '-Dmaven.repo.local={folder}/repository'"
    install = next(block for block in blocks("docs/install.md", "sh") if block.startswith("mvn"))
    run(install.strip() + private, source)
    (folder / "pom.xml").write_text(
        "<project><modelVersion>4.0.0</modelVersion><groupId>example</groupId>"
        "<artifactId>user</artifactId><version>1</version>"
        f"<dependencies>{blocks('docs/install.md', 'xml')[0]}</dependencies></project>"
    )
    goal = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath"
    run(f"mvn -q {goal} -Dmdep.outputFile=classpath{private}", folder)
    return (folder / "classpath").read_text()


def test_the_java_client_installs_alone_and_runs_the_readmes_snippet(address, tmp_path):
    classpath = install_java_client(tmp_path)
    ours = set(re.findall(r"/(macroion-[a-z-]+)-[\d.]+jar", classpath))
    assert ours == {"macroion-client-java", "macroion-proto"}
    assert not re.search("jcuda|hipparchus|JTransforms", classpath)
    snippet = blocks("README.md", "java")[0].replace("localhost:50051", address)
    (tmp_path / "Snippet.java").write_text(
        "import org.macroion.client.*; import org.macroion.v1.*;"
        f"class Snippet {{ public static void main(String[] args) {{ {snippet} }} }}"
    )
    printed = run([java_tool("java"), "-cp", classpath, "Snippet.java"], tmp_path)
    assert float(printed) == pytest.approx(PAIR_KT, rel=1e-9)


@pytest.mark.skipif(not shutil.which("grpcurl"), reason="grpcurl is built only where Go is")
def test_grpcurl_gets_a_pair_potential_by_reflection(address, tmp_path):
    command = next(block for block in blocks("docs/api.md", "sh") if block.startswith("grpcurl"))
    answer = json.loads(run(re.sub(r"\S+:50051", address, command), tmp_path))
    assert answer["result"]["pair"]["total_kt"][1] == pytest.approx(PAIR_KT, rel=1e-9)
