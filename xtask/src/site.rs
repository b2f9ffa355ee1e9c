//! From Trunk's files to a site that can be published.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use sha2::{Digest, Sha256};
use xshell::Shell;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::licences;

const PAGE: &str = "index.html";
/// `boot.js` takes a packed copy of it from a server that does not compress.
const PAGE_CODE: &str = "page_bg.wasm";
/// The browser knows an installed page by these addresses, so they must not change.
const FIXED: &[&str] =
    &[PAGE, "manifest.webmanifest", "icon-192.png", "icon-512.png", "licences.txt"];
const SERVICE_WORKER: &str = include_str!("../../src/site/service-worker.js");
const BLANK_BUILD: &str = r#"{ folder: "", files: {} }"#;

/// Its files, by their paths.
pub struct Site(BTreeMap<String, Vec<u8>>);

/// Each style sheet is a request that holds up the first paint. Returns a page that links only one.
fn join_styles(page: &str, files: &mut BTreeMap<String, Vec<u8>>) -> Result<String> {
    const LINK: &str = r#"<link rel="stylesheet" href="./"#;
    let mut joined = Vec::new();
    let mut lines = Vec::new();
    for line in page.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let Some((name, _)) = line.strip_prefix(LINK).and_then(|rest| rest.split_once('"')) else {
            lines.push(line.to_owned());
            continue;
        };
        lines.extend(joined.is_empty().then(|| format!(r#"{LINK}style.css" />"#)));
        joined.extend(files.remove(name).with_context(|| format!("The build has no {name}"))?);
    }
    files.insert("style.css".into(), joined);
    Ok(lines.join("\n"))
}

fn gzip(content: &[u8]) -> Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(content)?;
    Ok(encoder.finish()?)
}

impl Site {
    /// Code goes into a folder that is named by its hash, so no cache can mix two builds.
    pub fn seal(sh: &Shell, built: &Path) -> Result<Self> {
        let mut files = BTreeMap::from([("licences.txt".into(), licences::notices(sh)?.into())]);
        for file in sh.read_dir(built)?.iter().filter(|child| child.is_file()) {
            let name = file.file_name().unwrap_or_default().to_string_lossy();
            files.insert(name.into_owned(), sh.read_binary_file(file)?);
        }
        let hash = files
            .values()
            .fold(Sha256::new_with_prefix(SERVICE_WORKER), Digest::chain_update)
            .finalize();
        let folder = format!("app-{}/", &format!("{hash:x}")[..12]);
        let mut page =
            String::from_utf8(files.remove(PAGE).context("The build has no index.html")?)?;
        page = join_styles(&page, &mut files)?;
        let mut site = BTreeMap::new();
        let mut hashes = BTreeMap::new();
        for (name, content) in files {
            let path = if FIXED.contains(&name.as_str()) {
                name.clone()
            } else {
                format!("{folder}{name}")
            };
            page = page.replace(&format!("\"./{name}\""), &format!("\"./{path}\""));
            hashes.insert(
                path.clone(),
                format!("sha256-{}", BASE64_STANDARD.encode(Sha256::digest(&content))),
            );
            if name == PAGE_CODE {
                site.insert(format!("{path}.gz"), gzip(&content)?);
            }
            site.insert(path, content);
        }
        ensure!(
            SERVICE_WORKER.contains(BLANK_BUILD),
            "The service worker has no place for the build"
        );
        let build = serde_json::json!({ "folder": folder, "files": hashes });
        site.insert(
            "service-worker.js".into(),
            SERVICE_WORKER.replace(BLANK_BUILD, &build.to_string()).into(),
        );
        site.insert(PAGE.into(), page.into());
        Ok(Self(site))
    }

    pub fn write(&self, sh: &Shell, folder: &Path) -> Result<()> {
        for (name, content) in &self.0 {
            sh.write_file(folder.join(name), content)?;
        }
        Ok(())
    }

    pub fn archive(&self, file: &Path) -> Result<()> {
        let mut archive = ZipWriter::new(File::create(file)?);
        for (name, content) in &self.0 {
            archive.start_file(format!("motorbench/{name}"), SimpleFileOptions::default())?;
            archive.write_all(content)?;
        }
        archive.finish()?;
        Ok(())
    }
}
