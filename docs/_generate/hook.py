"""All that ties the page generators to MkDocs."""

from generators import component_navigation, generated_files
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files


def on_config(config: MkDocsConfig) -> None:
    for section in config.nav or ():
        if isinstance(section, dict) and "Components" in section:
            section["Components"] = component_navigation()


def on_files(files: Files, config: MkDocsConfig) -> None:
    for path, content in generated_files().items():
        files.append(File.generated(config, path, content=content))
