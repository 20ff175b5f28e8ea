//! CSV output, and the replacing of files.

use std::{fs, io};

use nhpp_io::{replace_file, write_csv};
use nhpp_models::Failures;

use crate::{plain, read};

pub fn csv(failures: &Failures) -> String {
    let mut bytes = Vec::new();
    write_csv(failures, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn names_stay_text() {
    let names = [
        "=SUM(A1)",
        "+1",
        "-x",
        "@y",
        "'=z",
        "# a",
        "Total",
        "a,\"b\"\nc",
        "it's",
    ];
    let one = Failures::from_counts([(1.0, 2)]).unwrap();
    let fleet = Failures::fleet(names.map(|name| (name, one.clone()))).unwrap();
    let text = csv(&fleet);
    assert!(
        text.starts_with("system,time,count\n'=SUM(A1),1,2\n'+1,1,2\n'-x,1,2\n'@y,1,2\n"),
        "{text}"
    );
    assert_eq!(read(text, plain()).failures(), &fleet);

    let twins = Failures::fleet(["A", "A", ""].map(|name| (name, one.clone()))).unwrap();
    assert_eq!(read(csv(&twins), plain()).failures().systems().len(), 3);
}

#[test]
fn a_closed_pipe_is_an_error_of_its_own() {
    let (reader, writer) = io::pipe().unwrap();
    drop(reader);
    let data = Failures::from_times([1.0]).unwrap();
    assert!(write_csv(&data, writer).unwrap_err().is_broken_pipe());
}

#[test]
fn a_file_is_replaced_whole_or_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.csv");
    replace_file(&path, b"time\n1\n2\n").unwrap();
    replace_file(&path, b"time\n3\n").unwrap();
    assert_eq!(
        nhpp_io::read_path(&path, &plain())
            .unwrap()
            .failures()
            .end(),
        3.0
    );

    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(
        replace_file(&path, b"x")
            .unwrap_err()
            .to_string()
            .contains("read-only")
    );
    assert!(replace_file(folder.path(), b"x").is_err());
    let lost = replace_file(folder.path().join("no/such.csv"), b"x").unwrap_err();
    assert!(lost.to_string().contains("no\" does not exist"), "{lost}");
    assert!(std::error::Error::source(&lost).is_some());
    assert_eq!(fs::read(&path).unwrap(), b"time\n3\n");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn links_permissions_and_open_descriptors_survive() {
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (link, target) = (folder.path().join("link"), folder.path().join("target"));
    symlink("target", &link).unwrap();
    replace_file(&link, b"one").unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    replace_file(&link, b"two").unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::metadata(&target).unwrap().mode() & 0o777, 0o640);

    // As in `nhpp report -o /dev/stdout >> target`.
    let open = fs::OpenOptions::new().append(true).open(&target).unwrap();
    replace_file(format!("/dev/fd/{}", open.as_raw_fd()), b" three").unwrap();
    assert_eq!(fs::read(&target).unwrap(), b"two three");
    assert_eq!(
        open.metadata().unwrap().ino(),
        fs::metadata(&target).unwrap().ino()
    );
}
